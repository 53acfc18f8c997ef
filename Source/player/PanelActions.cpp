#include "player/PanelActions.h"

namespace pallet {

bool isPressable(const PanelElement& element, const Organ& organ) {
    const MidiTarget target = element.target;
    const bool computed = target.kind == MidiTarget::Kind::control && !organ.controls[target.index].isInput();
    return element.isButton() && !computed && target != MidiTarget{};
}

void pressOnPanel(const PanelElement& button, Player& player, Console& console) {
    console.handles.touch(button.target, Handles::Touch::toggle);
    if (button.target.isOfDials()) // so that its label follows at once
        player.keepDials();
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
    switch (element.command.kind) {
    case Command::Kind::divisionalBank:
        return std::string{static_cast<char>('A' + console.setter.divisionalBanks[element.command.manual])};
    case Command::Kind::fileName: return player.combinationFiles().current();
    default: return std::nullopt;
    }
}

} // namespace pallet
