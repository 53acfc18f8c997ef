#include "player/PanelActions.h"

#include "base/Text.h"

namespace pallet {
namespace {

/// The pitch is kept to a hundredth of a hertz, and that rounding must not add up over many presses.
double pitchMovedBy(double pitchHz, int cents) {
    constexpr double roundingCents = 0.03;
    const double usualHz = Tuning().pitchHz, now = centsFromRatio(pitchHz / usualHz);
    return usualHz *
           ratioFromCents((std::abs(now - std::round(now)) < roundingCents ? std::round(now) : now) + cents);
}

} // namespace

bool isPressable(const PanelElement& element, const Organ& organ) {
    const MidiTarget target = element.target;
    const bool computed = target.kind == MidiTarget::Kind::control && !organ.controls[target.index].isInput();
    return element.isButton() && !computed &&
           (target != MidiTarget{} || element.command.kind != Command::Kind::nothing);
}

void pressOnPanel(const PanelElement& button, Player& player, Console& console) {
    console.handles.touch(button.target, Handles::Touch::toggle);
    const Command& command = button.command;
    const Tuning tuning = player.settings().performance.tuning;
    const int count = countOf(temperaments());
    if (command.kind == Command::Kind::pitch)
        player.set(settingWithId("pitch"), pitchMovedBy(tuning.pitchHz, command.amount));
    else if (command.kind == Command::Kind::temperament)
        player.set(settingWithId("temperament"), (tuning.temperament + command.amount + count) % count);
    else if (command.kind == Command::Kind::transpose)
        player.set(settingWithId("transpose"), tuning.transpose + command.amount);
    else if (command.kind == Command::Kind::panic)
        player.panic();
}

bool isLitOnPanel(const PanelElement& button, const Console& console, const ControlStates& states) {
    const MidiTarget target = button.target;
    if (target.kind == MidiTarget::Kind::control)
        return (states[target.index] != 0) != console.organ.controls[target.index].inverted;
    const bool showsOpposite =
        target == MidiTarget{MidiTarget::Kind::button, Setter::crescendoAdds}; // as "Override"
    return console.handles.isLit(target) != showsOpposite;
}

std::size_t pictureOnPanel(const PanelElement& element, const LiveConsole& console) {
    if (element.target.isShoe())
        return (element.pictures.size() - 1) *
               static_cast<std::size_t>(std::lround(127 * console.handles.position(element.target))) / 127;
    constexpr float magnified = 4; // or a needle would hardly stir
    const Gauge& gauge = element.gauge;
    const float value = gauge.chest != none       ? gauge.atRest * (1 - magnified * console.sags[gauge.chest])
                        : gauge.enclosure != none ? 127 * console.registration.swell(gauge.enclosure)
                                                  : 0;
    return std::lround(std::clamp(value, 0.0f, 127.0f));
}

std::optional<std::string> textOnPanel(const PanelElement& element, Player& player, const Console& console) {
    if (element.kind != PanelElement::Kind::label)
        return std::nullopt;
    if (element.target != MidiTarget{})
        return console.handles.text(element.target);
    const auto tuning = [&] { return player.settings().performance.tuning; };
    switch (element.command.kind) {
    case Command::Kind::pitch:
        return formatFixed(centsFromRatio(tuning().pitchHz / Tuning().pitchHz), 1) + " cent";
    case Command::Kind::temperament: return temperaments()[tuning().temperament].name;
    case Command::Kind::transpose: return std::to_string(tuning().transpose);
    case Command::Kind::divisionalBank:
        return std::string{static_cast<char>('A' + console.setter.divisionalBanks[element.command.amount])};
    case Command::Kind::fileName: return player.combinationFiles().current();
    default: return std::nullopt;
    }
}

} // namespace pallet
