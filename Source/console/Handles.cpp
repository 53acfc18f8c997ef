#include "console/Handles.h"

#include "base/Text.h"
#include "organ/Listing.h"

#include <algorithm>
#include <cmath>

namespace pallet {

using HandleKind = MidiTarget::Kind;

int Handles::slotOf(MidiTarget target) const {
    return target.kind == HandleKind::piston       ? target.index
           : target.kind == HandleKind::general    ? setter.generalSlot(target.index)
           : target.kind == HandleKind::divisional ? setter.divisionalSlot(target.index)
                                                   : none;
}

MidiTarget Handles::pistonFor(Transfer transfer) const {
    return {HandleKind::transfer, transfer.keyboard * (countOf(organ.manuals) + 1) + transfer.division + 1};
}

Transfer Handles::transferOf(MidiTarget piston) const {
    const int each = countOf(organ.manuals) + 1;
    return {piston.index / each, piston.index % each - 1};
}

int Handles::nextDivisionOf(int keyboard) const {
    const int count = countOf(organ.manuals), present = divisionOf(keyboard);
    for (int step = 1; step < count; ++step)
        if (const int next = (present + step) % count;
            next == keyboard || (!organ.manuals[next].pedal && std::ranges::count(divisions, next) > 0))
            return next;
    return present;
}

bool Handles::isDrastic(MidiTarget target) {
    constexpr std::array<int, 9> altering{Setter::insert,   Setter::erase,         Setter::undo,
                                          Setter::redo,     Setter::crescendoAdds, Setter::previousFile,
                                          Setter::nextFile, Setter::saveFile,      Setter::loadFile};
    return target.kind == HandleKind::set || target.kind == HandleKind::organ ||
           (target.kind == HandleKind::button && std::ranges::count(altering, target.index) > 0);
}

void Handles::touch(MidiTarget target, Touch how) const {
    if (how == Touch::toggle && springsBack(target))
        return registration.holdFor(target.index);
    if (target.kind == HandleKind::control)
        return registration.draw(target.index, how == Touch::toggle ? !isLit(target) : how == Touch::on);
    if (target.kind == HandleKind::set)
        return how == Touch::toggle ? registration.setSetting(!isLit(target))
                                    : registration.holdSet(how == Touch::on);
    if (how == Touch::off)
        return;
    if (target.kind == HandleKind::transfer) {
        const auto [keyboard, division] = transferOf(target);
        return registration.transfer({keyboard, division != none ? division : nextDivisionOf(keyboard)});
    }
    if (target.kind == HandleKind::cancel)
        registration.cancel();
    else if (target.kind == HandleKind::button)
        setter.press(target.index);
    else if (target.kind == HandleKind::divisional)
        setter.pressDivisional(target.index);
    else if (target.kind == HandleKind::organ)
        organCall.press(target.index);
    else if (target.kind == HandleKind::dialButton)
        dials.press(target.index);
    else if (target.kind == HandleKind::panic)
        dials.panic = true;
    else if (slotOf(target) != none)
        registration.press(slotOf(target));
}

bool Handles::canLatch(MidiTarget target) {
    return target.kind == HandleKind::set ||
           (target.kind == HandleKind::button &&
            (target.index == Setter::full || target.index == Setter::keyboards ||
             target.index == Setter::crescendoAdds));
}

void Handles::latch(MidiTarget target, Touch how) const {
    const bool on = how == Touch::toggle ? !isLit(target) : how == Touch::on;
    if (target.kind == HandleKind::set)
        registration.holdSet(on);
    else if (on != isLit(target))
        setter.press(target.index);
}

void Handles::move(MidiTarget shoe, float position) const {
    if (shoe.kind == HandleKind::swell)
        registration.setSwell(shoe.index, position);
    else if (shoe.kind == HandleKind::crescendo)
        setter.moveCrescendo(std::clamp(position, 0.0f, 1.0f));
    else if (shoe.kind == HandleKind::dial)
        dials.move(shoe.index, position);
}

float Handles::position(MidiTarget shoe) const {
    return shoe.kind == HandleKind::swell  ? registration.swell(shoe.index)
           : shoe.kind == HandleKind::dial ? dials.position(shoe.index)
                                           : setter.crescendo();
}

bool Handles::isLit(MidiTarget target) const {
    switch (target.kind) {
    case HandleKind::control: return registration.isDrawn(target.index);
    case HandleKind::set: return registration.isSetting();
    case HandleKind::button: return setter.isLit(target.index);
    case HandleKind::organ: return organCall.lit == target.index;
    case HandleKind::dialButton: return dials.isLit(target.index);
    case HandleKind::transfer: {
        const auto [keyboard, division] = transferOf(target);
        return division != none ? divisionOf(keyboard) == division : divisionOf(keyboard) != keyboard;
    }
    default: return slotOf(target) != none && registration.matches(slotOf(target));
    }
}

std::vector<MidiTarget> Handles::all() const {
    std::vector<MidiTarget> targets;
    const int manuals = countOf(organ.manuals);
    for (const auto& [kind, count] : std::initializer_list<std::pair<HandleKind, int>>{
             {HandleKind::keyboard, manuals},
             {HandleKind::control, countOf(organ.controls)},
             {HandleKind::piston, countOf(organ.pistons)},
             {HandleKind::swell, countOf(organ.enclosures)},
             {HandleKind::set, 1},
             {HandleKind::cancel, 1},
             {HandleKind::button, Setter::buttons},
             {HandleKind::general, Slots::generals},
             {HandleKind::divisional, manuals * Setter::divisionalButtons},
             {HandleKind::crescendo, 1},
             {HandleKind::label, Setter::labels},
             {HandleKind::organ, OrganCall::buttons},
             {HandleKind::transfer, manuals > 1 ? manuals * (manuals + 1) : 0},
             {HandleKind::dial, Dials::dials},
             {HandleKind::dialButton, countOf(Dials::buttons())},
             {HandleKind::dialLabel, Dials::dials},
             {HandleKind::panic, 1}})
        for (int index = 0; index < count; ++index)
            targets.push_back({kind, index});
    return targets;
}

std::string Handles::title(MidiTarget target) const {
    const int index = target.index, button = index % Setter::divisionalButtons;
    switch (target.kind) {
    case HandleKind::nothing: return "";
    case HandleKind::keyboard: return organ.manuals[index].name;
    case HandleKind::control: return organ.controls[index].name;
    case HandleKind::swell: return organ.enclosures[index].name;
    case HandleKind::set: return "Set";
    case HandleKind::cancel: return "Cancel";
    case HandleKind::button: return Setter::nameOf(index);
    case HandleKind::general: return "Banked general " + std::to_string(index + 1);
    case HandleKind::organ: return OrganCall::nameOf(index);
    case HandleKind::transfer: {
        const Transfer transfer = transferOf(target);
        return transfer.division != none
                   ? transfer.title(organ)
                   : organ.manuals[transfer.keyboard].name + " keyboard to the next division";
    }
    case HandleKind::dial:
    case HandleKind::dialLabel: return Dials::nameOf(index);
    case HandleKind::dialButton: return Dials::buttons()[index].name;
    case HandleKind::panic: return "Panic";
    case HandleKind::crescendo: return "Crescendo";
    case HandleKind::label: return std::array{"Frame", "Bank", "Crescendo step", "Organ"}[index];
    case HandleKind::divisional:
        return organ.manuals[index / Setter::divisionalButtons].name +
               (button < Slots::divisionals                ? " banked piston " + std::to_string(button + 1)
                : button == Setter::previousDivisionalBank ? " previous bank"
                                                           : " next bank");
    case HandleKind::piston: break;
    }
    return titleOf(organ, organ.pistons[index]);
}

std::string Handles::text(MidiTarget target) const {
    if (target.kind == HandleKind::dial || target.kind == HandleKind::dialLabel)
        return dials.text(target.index);
    if (target.isShoe())
        return std::to_string(std::lround(100 * position(target))) + " %";
    if (target.kind != HandleKind::label)
        return isLit(target) ? "ON" : "OFF";
    return std::array{threeDigits(setter.frame), std::string(1, static_cast<char>('A' + setter.bank)),
                      std::to_string(setter.step + 1), organ.name}[target.index];
}

} // namespace pallet
