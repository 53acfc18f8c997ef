#include "console/PartNames.h"

#include "base/Text.h"
#include "console/Dials.h"
#include "console/OrganCall.h"
#include "console/Setter.h"
#include "organ/AddedControls.h"

namespace pallet {

PartNames::PartNames(const Organ& organ) : controls(organ.controls.size()) {
    for (int manual = 0; manual < countOf(organ.manuals); ++manual)
        manuals.push_back(organ.manuals[manual].pedal ? "pedal" : "manual " + std::to_string(manual + 1));
    for (const Drawstop& stop : organ.drawstops)
        if (!stop.formerLabel.empty())
            controls[stop.control] = distinct("stop", stop.formerLabel);
    for (int control = 0; control < countOf(controls); ++control)
        if (!organ.controls[control].isSets())
            controls[control] = distinct("stop", addedMark + ofAdded(organ, control));
        else if (controls[control].empty() && organ.controls[control].isInput())
            controls[control] = distinct("stop", "hidden/" + organ.former.controls[control]);
    for (const auto& enclosure : organ.former.enclosures)
        swells.push_back(distinct("swell", enclosure));
    for (const Piston& own : organ.pistons) {
        const Piston::Stored piston = own.asStored();
        const bool general = piston.kind == Piston::Kind::general,
                   divisional = piston.kind == Piston::Kind::divisional;
        pistons.push_back((general      ? "general "
                           : divisional ? manuals[piston.manual] + " divisional "
                                        : "reversible ") +
                          std::to_string(piston.number + 1));
    }
    nameSetter(Slots(organ));
    int boxes = 0;
    for (const Enclosure& enclosure : organ.enclosures)
        shoes.push_back(enclosure.swellBox && !enclosure.spareShoe ? "shoe " + std::to_string(++boxes) : "");
}

std::string PartNames::ofAdded(const Organ& organ, int control) const {
    if (organ.controls[control].origin == Control::Origin::transfer) {
        const auto [keyboard, division] = transferAt(organ, control);
        return manuals[keyboard] + " plays " + manuals[division];
    }
    constexpr std::array kinds{" at 16", " at 8", " at 4", ", bass", ", melody"};
    const auto [keyboard, division, kind] = addedCouplerAt(organ, control);
    return manuals[division] + " to " + manuals[keyboard] + kinds.at(kind);
}

void PartNames::nameSetter(const Slots& slots) {
    const auto lettered = [](int bank, int number) {
        return static_cast<char>('A' + bank) + threeDigits(number + 1).substr(1);
    };
    pistons.resize(slots.count());
    pistons[slots.tutti()] = "tutti";
    for (int frame = 0; frame < Slots::frames; ++frame)
        pistons[slots.frame(frame)] = "frame " + threeDigits(frame);
    for (int step = 0; step < Slots::programmes * Slots::steps; ++step)
        pistons[slots.step(0, step)] = "crescendo " + lettered(step / Slots::steps, step % Slots::steps);
    for (int bank = 0; bank < Slots::banks; ++bank) {
        for (int number = 0; number < Slots::generals; ++number)
            pistons[slots.general(bank, number)] = "general " + lettered(bank, number);
        for (int manual = 0; manual < countOf(manuals); ++manual)
            for (int number = 0; number < Slots::divisionals; ++number)
                pistons[slots.divisional(manual, bank, number)] =
                    manuals[manual] + " divisional " + lettered(bank, number);
    }
}

std::string PartNames::of(MidiTarget target) const {
    using Kind = MidiTarget::Kind;
    switch (target.kind) {
    case Kind::keyboard: return manuals[target.index];
    case Kind::control: return controls[target.index].empty() ? "" : "stop " + controls[target.index];
    case Kind::piston: return pistons[target.index];
    case Kind::swell: return "swell " + swells[target.index];
    case Kind::button: return "setter " + lowerAscii(Setter::nameOf(target.index));
    case Kind::general: return "setter general " + std::to_string(target.index + 1);
    case Kind::divisional:
        return "setter " + manuals[target.index / Setter::divisionalButtons] + " button " +
               std::to_string(target.index % Setter::divisionalButtons + 1);
    case Kind::organ: return lowerAscii(OrganCall::nameOf(target.index));
    case Kind::transfer: {
        const int each = countOf(manuals) + 1, place = target.index % each;
        return manuals[target.index / each] + " plays " + (place > 0 ? manuals[place - 1] : "the next");
    }
    case Kind::dial: return lowerAscii(Dials::nameOf(target.index)) + " knob";
    case Kind::dialLabel: return lowerAscii(Dials::nameOf(target.index)) + " label";
    case Kind::dialButton: return lowerAscii(Dials::buttons()[target.index].name);
    case Kind::panic: return "panic";
    case Kind::crescendo: return "crescendo";
    case Kind::label: return "label " + std::to_string(target.index + 1);
    default: return target.kind == Kind::set ? "set" : "cancel";
    }
}

std::string PartNames::shared(MidiTarget target) const {
    using Kind = MidiTarget::Kind;
    return target.kind == Kind::control || target.kind == Kind::piston ? ""
           : target.kind == Kind::swell                                ? shoes[target.index]
                                                                       : of(target);
}

std::string PartNames::distinct(const char* kind, const std::string& name) {
    const std::string safe = name.empty() ? "unnamed" : printable(name);
    const int count = ++uses[kind + safe];
    return count == 1 ? safe : safe + " (" + std::to_string(count) + ")";
}

} // namespace pallet
