#include "sets/hauptwerk/Revision.h"

#include "base/Numbers.h"

namespace pallet::hauptwerk {
namespace {

class StageFinder {
public:
    StageFinder(Network& wiring, Logic& switching, const Pistons& pistons, Organ& built)
        : network(wiring), logic(switching), organ(built), recalls(pistons.recalls()) {
        for (int lever = 0; lever < network.levers.size(); ++lever)
            for (const Lever::Stage& stage : network.levers[lever].stages) {
                staging.insert(lever);
                targets.insert(logic.leaderOf(stage.target));
            }
        for (const auto& [activating, turn] : recalls)
            targets.insert(logic.leaderOf(turn.index));
        for (std::deque<int> waiting(staging.begin(), staging.end()); !waiting.empty(); waiting.pop_front())
            for (const int feed : network.levers[waiting.front()].feedsIn)
                for (const int source :
                     {network.feeds[feed].drive.first.position, network.feeds[feed].drive.second.position})
                    if (source != none && staging.insert(source).second)
                        waiting.push_back(source);
        for (const Drawstop& drawstop : organ.drawstops)
            for (const int worked : drawstop.works)
                handles.emplace(worked, drawstop.control);
        for (const Drawstop& drawstop : organ.drawstops)
            handles[drawstop.control] = drawstop.control;
    }

    /// Returns whether it only presses combinations that are empty.
    bool sweep(int enclosure, const std::vector<int>& levers) {
        if (std::ranges::none_of(levers, [&](int lever) { return staging.contains(lever); }))
            return false;
        bool presses = false, draws = false;
        for (const auto& [engagement, gate] : gatedSweep(levers)) {
            const auto [index, lowest, highest] = engagement;
            const Control::Stage stage{enclosure, lowest, highest, gate};
            const int control = logic.known(index), leader = logic.leaderOf(index);
            presses |= recalls.contains(index);
            if (const auto handle = handles.find(control); handle != handles.end()) {
                draws = true;
                if (Control& knob = organ.controls[handle->second]; !knob.defaultOn)
                    include(knob.stages, stage);
            } else if ((control == none || control == Logic::never) && targets.contains(leader) &&
                       !logic.isKnob(index)) {
                include(knobless[leader], stage);
            }
        }
        return presses && !draws;
    }

    std::map<int, std::vector<Control::Stage>> knobless;

private:
    /// The knobs that may switch a pedal's stages in and out, as "Crescendo on" does.
    std::set<int> findGates() {
        constexpr std::size_t mostGates = 4; // each costs a sweep
        std::set<int> gates;
        const auto consider = [&](int condition) {
            if (condition != none && !logic.isKnob(condition) &&
                network.switches[condition].linksIn.size() == 1)
                condition = network.links[network.switches[condition].linksIn[0]].source;
            if (condition != none && logic.isKnob(condition) && logic.isClickable(condition) &&
                gates.size() < mostGates)
                gates.insert(logic.handleOf(condition));
        };
        for (const int lever : staging) {
            for (const int feed : network.levers[lever].feedsIn)
                consider(network.feeds[feed].drive.control);
            for (const Lever::Stage& stage : network.levers[lever].stages)
                for (const int link : network.switches[stage.target].linksOut)
                    consider(network.links[link].condition);
        }
        return gates;
    }

    /// Each engagement, with the control that must be on for it, or `none`.
    std::map<Network::Engagement, int> gatedSweep(const std::vector<int>& levers) {
        const auto sweepWith = [&](int turned) {
            const auto found = network.trySweep(levers, recalls, turned);
            return std::set(found.begin(), found.end());
        };
        const auto asItStarts = sweepWith(none);
        std::map<Network::Engagement, int> gated;
        for (const Network::Engagement& each : asItStarts)
            gated[each] = none;
        for (const int gate : findGates()) {
            const auto turned = sweepWith(gate);
            const bool startsOn = network.switches[gate].engaged;
            for (const Network::Engagement& each : startsOn ? asItStarts : turned)
                if (!(startsOn ? turned : asItStarts).contains(each) && isWorked(each.index))
                    if (const int control = logic.when(gate); organ.controls[control].isInput())
                        gated[each] = control;
        }
        return gated;
    }

    bool isWorked(int index) {
        return handles.contains(logic.known(index)) || targets.contains(logic.leaderOf(index));
    }

    static void include(std::vector<Control::Stage>& stages, const Control::Stage& stage) {
        if (std::ranges::find(stages, stage) == stages.end())
            stages.push_back(stage);
    }

    Network& network;
    Logic& logic;
    Organ& organ;
    const std::multimap<int, Network::Turn> recalls;
    std::set<int> staging, targets; // the levers that bear on a stage, and the switches that those set
    std::map<int, int> handles;     // the knob of each control that has one
};

void followTuttis(Logic& logic, Organ& organ) {
    for (Stop& stop : organ.stops)
        stop.control = logic.withTuttis(stop.control);
    for (Coupler& coupler : organ.couplers)
        coupler.control = logic.withTuttis(coupler.control);
}

/// A later stage of the same pedal ends the earlier one's.
void endStagesAt(Control& knob, const Control& rival) {
    for (Control::Stage& own : knob.stages)
        for (const Control::Stage& later : rival.stages)
            if (later.enclosure == own.enclosure && later.lowest > own.lowest)
                own.highest = std::min(own.highest, later.lowest - 1);
}

void addExclusiveGroups(const Tables& tables, const Network& network, Logic& logic, Organ& organ) {
    constexpr std::size_t mostMembers = 128;
    std::map<int, std::set<int>> groups;
    tables.forEach("SwitchExclusiveSelectGroupElement", [&](const Row& row) {
        if (const int index = network.switches.find(row.id("a SwitchID"));
            index != none && logic.isKnob(index))
            groups[row.id("b GroupID")].insert(index);
    });
    for (const auto& [id, switches] : groups) {
        if (id == 0 || switches.size() > mostMembers ||
            std::ranges::all_of(switches, [&](int index) { return logic.known(index) == none; }))
            continue;
        std::set<int> knobs;
        for (const int index : switches) // one that works nothing else still turns the others off
            if (const int control = logic.when(index); organ.controls[control].isInput())
                knobs.insert(control);
        for (const int knob : knobs)
            for (const int rival : knobs)
                if (rival != knob) {
                    organ.controls[knob].excludes.push_back(rival);
                    endStagesAt(organ.controls[knob], organ.controls[rival]);
                }
    }
}

} // namespace

std::set<int> reviseWiring(const Tables& tables, Network& network, Logic& logic, Levels& levels,
                           const Pistons& pistons, Stops& stops, Organ& organ) {
    StageFinder stages(network, logic, pistons, organ);
    std::set<int> emptyCrescendos, buttons;
    for (int index = 0; index < countOf(organ.enclosures); ++index)
        if (!organ.enclosures[index].hidden && stages.sweep(index, levels.leversOf(index)))
            emptyCrescendos.insert(index);
    for (int index = 0; index < network.switches.size(); ++index)
        if (logic.leaderOf(index) == index && logic.isButton(index) && !pistons.hasRole(index) &&
            logic.isOnTheConsole(index))
            buttons.insert(index);
    logic.revise(std::move(buttons), std::move(stages.knobless));
    stops.addTheRest();
    addExclusiveGroups(tables, network, logic, organ);
    followTuttis(logic, organ);
    return emptyCrescendos;
}

} // namespace pallet::hauptwerk
