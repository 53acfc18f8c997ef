#include "sets/hauptwerk/Wired.h"

#include "base/Numbers.h"

namespace pallet::hauptwerk {

MidiTarget Wired::targetOfSwitch(int index) const {
    if (const auto button = buttons.find(logic.leaderOf(index)); button != buttons.end())
        return button->second.kind == MidiTarget::Kind::piston && organ.pistons[button->second.index].hidden
                   ? MidiTarget()
                   : button->second;
    const int control = logic.known(index);
    const auto drawstop = std::ranges::find(organ.drawstops, control, &Drawstop::control);
    if (control == none || control == Logic::always || control == Logic::never ||
        (drawstop != organ.drawstops.end() ? drawstop->hidden : organ.controls[control].isInput()))
        return {};
    return {MidiTarget::Kind::control, control};
}

MidiTarget Wired::targetOfLever(int lever) const {
    const int enclosure = levels.enclosureOf(lever);
    if (enclosure != none && !organ.enclosures[enclosure].hidden)
        return {MidiTarget::Kind::swell, enclosure};
    return emptyCrescendos.contains(enclosure) ? MidiTarget{MidiTarget::Kind::crescendo} : MidiTarget();
}

void Wired::noteIdle(const Tables& tables) const {
    std::vector<std::string> idle;
    for (int index = 0; index < network.switches.size(); ++index) {
        const auto leadsOn = [&](int twin) {
            const Switch& own = network.switches[twin];
            return !own.conditioned.empty() || !own.feedsConditioned.empty() ||
                   std::ranges::any_of(own.linksOut, [&](int link) {
                       return logic.leaderOf(network.links[link].destination) != index;
                   });
        };
        // A knob that is known and hidden has no pipes, which is the set's doing. A button's may be a click.
        const int control = logic.leaderOf(index) == index ? logic.known(index) : Logic::always;
        if ((control == none || control == Logic::never || organ.controls[control].springsBack) &&
            !network.switches[index].isKey && logic.isClickable(index) &&
            targetOfSwitch(index) == MidiTarget() && std::ranges::any_of(logic.twinsOf(index), leadsOn))
            idle.push_back(names.ofSwitch(index));
    }
    for (int index = 0; index < countOf(organ.enclosures); ++index) {
        const auto& own = levels.leversOf(index);
        if (targetOfLever(own[0]) == MidiTarget() &&
            std::ranges::any_of(own, [&](int lever) { return network.levers[lever].clickable; }))
            idle.push_back(organ.enclosures[index].name);
    }
    if (!idle.empty())
        tables.leaveOut("the controls that would do nothing (" + listSome(idle) + ")");
    for (const int pedal : emptyCrescendos)
        tables.leaveOut("the stages of \"" + organ.enclosures[pedal].name +
                        "\", which are empty, so that it works Pallet's own crescendo on the set's console");
}

} // namespace pallet::hauptwerk
