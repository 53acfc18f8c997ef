#include "sets/hauptwerk/Network.h"

#include "base/Numbers.h"
#include "organ/SwitchLogic.h"

#include <utility>

namespace pallet::hauptwerk {

Network::Network(const Tables& definition)
    : switches(definition, "Switch"), levers(definition, "ContinuousControl"), tables(definition) {
    readSwitches();
    readLevers();
    stepsLeft =
        100 * (links.size() + feeds.size() + 100); // for the start and all trials: a ring may never rest
    for (int link = 0; link < countOf(links); ++link)
        review(link, true);
    for (const Feed& feed : feeds)
        act(feed);
    settle();
    if (stepsLeft == 0)
        tables.warn("some of its switches or controls drive each other in a ring that never rests");
    undoing.clear();
    turns.clear();
}

void Network::readSwitches() {
    tables.forEach("Switch", [&](const Row& row) {
        switches.add(row.id("a SwitchID"),
                     {row.text("b Name"), row.id("a SwitchID"), row.id("c DefaultInputOutputSwitchAsgnCode"),
                      row.id("k Disp_ImageSetInstanceID"), row.id("l Disp_ImageSetIndexEngaged"),
                      row.id("m Disp_ImageSetIndexDisengaged"), row.flag("d Latching", true),
                      row.flag("g AccessibleForInput", true), row.flag("i Clickable"), false,
                      row.flag("e DefaultToEngaged")});
    });
    tables.forEach("SwitchLinkage", [&](const Row& row) {
        const int condition = row.id("c ConditionSwitchID");
        const Link link{switches.find(row.id("a SourceSwitchID")),
                        switches.find(row.id("b DestSwitchID")),
                        switches.find(condition),
                        row.flag("d SourceSwitchLinkIfEngaged", true),
                        row.flag("e ConditionSwitchLinkIfEngaged"),
                        row.flag("h ReevaluateIfCondSwitchChangesState", true),
                        row.integer("f EngageLinkActionCode", 0, 9, Link::engage),
                        row.integer("g DisengageLinkActionCode", 0, 9, Link::disengage)};
        if (link.source == none || link.destination == none || (condition != 0 && link.condition == none))
            return;
        if (std::ranges::any_of(std::array{link.onStart, link.onEnd},
                                [](int action) { return action > Link::pulse && action < Link::nothing; }))
            tables.leaveOut("the links that pulse a switch off");
        switches[link.source].linksOut.push_back(countOf(links));
        switches[link.destination].linksIn.push_back(countOf(links));
        if (link.condition != none)
            switches[link.condition].conditioned.push_back(countOf(links));
        links.push_back(link);
    });
}

void Network::addFeed(const Feed& feed) {
    if (feed.destination == none || feed.drive.first.position == none)
        return;
    for (const int source : {feed.drive.first.position, feed.drive.second.position})
        if (source != none)
            levers[source].feedsOut.push_back(countOf(feeds));
    levers[feed.destination].feedsIn.push_back(countOf(feeds));
    if (feed.drive.control != none)
        switches[feed.drive.control].feedsConditioned.push_back(countOf(feeds));
    feeds.push_back(feed);
}

void Network::readLevers() {
    const auto amount = [](const Row& row, Field field, double usual) {
        return static_cast<float>(row.number(field, -1e6, 1e6, usual));
    };
    tables.forEach("ContinuousControl", [&](const Row& row) {
        levers.add(row.id("a ControlID"),
                   {row.text("b Name"), row.id("a ControlID"), row.id("j ImageSetInstanceID"),
                    row.flag("d AccessibleForInput"), row.flag("h Clickable")});
        values.resize(levers.size(), static_cast<float>(row.number("f DefaultValue", 0, 127, 0)));
    });
    tables.forEach("ContinuousControlLinkage", [&](const Row& row) {
        Follower::Term term{levers.find(row.id("a SourceControlID")),
                            amount(row, "k SourceControlValueIncrement", 0),
                            amount(row, "l SourceControlValueCoefficient", 1)};
        if (row.flag("j InvertSourceControlValue"))
            term = {term.position, -127 - term.increment, -term.coefficient};
        const int condition = row.id("h ConditionSwitchID");
        if (const Feed feed{{switches.find(condition), term},
                            row.flag("i ConditionSwitchLinkIfEngaged"),
                            levers.find(row.id("b DestControlID"))};
            condition == 0 || feed.drive.control != none)
            addFeed(feed);
    });
    tables.forEach("ContinuousControlDoubleLinkage", [&](const Row& row) {
        enum Operation : std::uint8_t { add = 1, subtract, multiply, scale = 7 };
        const int operation = row.integer("b BinaryOperationCode", add, 99, multiply);
        if (operation > multiply && operation != scale)
            tables.leaveOut("an unknown way of combining two controls, which are multiplied instead");
        const float share = operation == subtract ? -1.0f : operation == scale ? 1.0f / 127 : 1.0f;
        addFeed({{none,
                  {levers.find(row.id("c FirstSourceControl_ID")),
                   amount(row, "d FirstSourceControl_Increment", 0),
                   amount(row, "e FirstSourceControl_Coefficient", 1)},
                  {levers.find(row.id("f SecondSourceControl_ID")),
                   amount(row, "g SecondSourceControl_Increment", 0),
                   amount(row, "h SecondSourceControl_Coefficient", 1) * share},
                  operation >= multiply,
                  amount(row, "j DestControl_Increment", 0),
                  amount(row, "k DestControl_Coefficient", 1)},
                 true,
                 levers.find(row.id("i DestControl_ID"))});
    });
    tables.forEach("ContinuousControlStageSwitch", [&](const Row& row) {
        const int lever = levers.find(row.id("b ContinuousControlID")),
                  target = switches.find(row.id("d ControlledSwitchID"));
        if (lever != none && target != none)
            levers[lever].stages.push_back({amount(row, "c ContinuousControlValue", 0),
                                            target,
                                            {row.flag("f EngageWhenValueDecreasing", true),
                                             row.flag("e EngageWhenValueIncreasing", true)},
                                            {row.flag("h DisengageWhenValueDecreasing", true),
                                             row.flag("g DisengageWhenValueIncreasing", true)}});
    });
    for (Lever& lever : levers.items)
        std::ranges::stable_sort(lever.stages, {}, &Lever::Stage::value);
}

void Network::set(int index, bool engaged) {
    if (std::exchange(switches[index].engaged, engaged) == engaged)
        return;
    undoing.emplace_back([this, index, engaged] { switches[index].engaged = !engaged; });
    turns.push_back({index, engaged});
    changed.emplace_back(false, index);
}

/// A jump takes its stages in the order in which they are crossed.
void Network::move(int lever, float value) {
    const float before = std::exchange(values[lever], value);
    if (before == value)
        return;
    undoing.emplace_back([this, lever, before] { values[lever] = before; });
    changed.emplace_back(true, lever);
    const auto& stages = levers[lever].stages;
    const bool up = value > before;
    for (std::size_t step = 0; step < stages.size() && stepsLeft > 0; ++step, --stepsLeft) {
        const Lever::Stage& stage = stages[up ? step : stages.size() - 1 - step];
        const bool engages = stage.engages[up ? 1 : 0], disengages = stage.disengages[up ? 1 : 0];
        if ((before < stage.value) != (value < stage.value) && (engages || disengages))
            set(stage.target, engages && (up || !disengages));
    }
}

void Network::review(int link, bool acts) {
    Link& own = links[link];
    const bool active = switches[own.source].engaged == own.sourceState &&
                        (own.condition == none || switches[own.condition].engaged == own.conditionState);
    if (std::exchange(own.active, active) == active)
        return;
    undoing.emplace_back([&own, active] { own.active = !active; });
    const int action = !acts ? Link::nothing : active ? own.onStart : own.onEnd;
    if (action >= Link::engage && action <= Link::toggle)
        set(own.destination,
            action == Link::toggle ? !switches[own.destination].engaged : action == Link::engage);
    if (action == Link::pulse && pulsed && !switches[own.destination].engaged) {
        set(own.destination, true);
        pulsed->push_back(own.destination);
    }
}

void Network::act(const Feed& feed) {
    if (feed.drive.control == none || switches[feed.drive.control].engaged == feed.conditionState)
        move(feed.destination, std::round(valueOf(feed.drive, values)));
}

void Network::settle() {
    const auto forEach = [this](const std::vector<int>& list, auto step) {
        for (auto at = list.begin(); at != list.end() && stepsLeft > 0; ++at) {
            --stepsLeft;
            step(*at);
        }
    };
    for (; !changed.empty(); changed.pop_front()) {
        const auto [isLever, index] = changed.front();
        forEach(isLever ? levers[index].feedsOut : switches[index].feedsConditioned,
                [&](int feed) { act(feeds[feed]); });
        if (!isLever) {
            forEach(switches[index].linksOut, [&](int link) { review(link, true); });
            forEach(switches[index].conditioned,
                    [&](int link) { review(link, links[link].followsCondition); });
        }
        if (changed.size() == 1 && pulsed)
            for (const int ended : std::exchange(*pulsed, {}))
                set(ended, false);
    }
}

void Network::undoAll() {
    std::for_each(undoing.rbegin(), undoing.rend(), [](const auto& undo) { undo(); });
    undoing.clear();
    turns.clear();
}

std::vector<int> Network::tryOut(int turned) {
    set(turned, !switches[turned].engaged);
    settle();
    std::ranges::sort(turns, {}, &Turn::index);
    std::vector<int> result;
    for (const Turn& turn : turns) // one that has turned twice is as it was
        if (!result.empty() && result.back() == turn.index)
            result.pop_back();
        else
            result.push_back(turn.index);
    undoAll();
    return result;
}

void Network::experiment(const std::function<void()>& work) {
    constexpr std::size_t mostSteps = 1'000'000; // so that one ring does not take them from all the others
    const std::size_t allowed = std::min(mostSteps, experimentStepsLeft),
                      kept = std::exchange(stepsLeft, allowed);
    pulsed.emplace();
    work();
    pulsed.reset();
    experimentStepsLeft -= allowed - std::exchange(stepsLeft, kept);
    undoAll();
}

std::vector<Network::Turn> Network::tryButton(int button) {
    std::vector<Turn> passing;
    experiment([&] {
        for (const bool held : {true, false}) {
            set(button, held);
            settle();
        }
        std::map<int, int> counts;
        for (const Turn& turn : turns)
            ++counts[turn.index];
        std::ranges::copy_if(turns, std::back_inserter(passing),
                             [&](const Turn& turn) { return counts[turn.index] % 2 == 0; });
    });
    return passing;
}

std::vector<Network::Engagement> Network::trySweep(const std::vector<int>& moved,
                                                   const std::multimap<int, Turn>& recalls, int turned) {
    std::vector<Engagement> found;
    experiment([&] {
        if (turned != none) {
            set(turned, !switches[turned].engaged);
            settle();
            turns.clear();
        }
        std::map<int, bool> startedOff;
        std::map<int, std::size_t> latest;
        for (int value = 0; value <= 127; ++value) {
            for (const int lever : moved)
                move(lever, static_cast<float>(value));
            settle();
            for (std::size_t seen = 0; seen < turns.size();) { // it grows meanwhile
                const Turn turn = turns[seen++];
                startedOff.try_emplace(turn.index, turn.engaged);
                for (auto [recall, end] = recalls.equal_range(turn.index);
                     turn.engaged && recall != end && stepsLeft > 0; ++recall, --stepsLeft)
                    set(recall->second.index, recall->second.engaged);
                settle();
            }
            turns.clear();
            for (const auto& [index, wasOff] : startedOff)
                if (wasOff && switches[index].engaged) {
                    if (const auto last = latest.find(index);
                        last == latest.end() || found[last->second].highest + 1 < value) {
                        latest[index] = found.size();
                        found.push_back({index, value, value});
                    }
                    found[latest[index]].highest = value;
                }
        }
    });
    return found;
}

} // namespace pallet::hauptwerk
