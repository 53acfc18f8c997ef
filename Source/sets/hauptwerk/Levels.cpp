#include "sets/hauptwerk/Levels.h"

#include "base/Limits.h"
#include "base/Numbers.h"

#include <set>

namespace pallet::hauptwerk {

Levels::Levels(const Tables& definition, const Network& wiring, Logic& switching, Organ& built)
    : tables(definition), network(wiring), logic(switching), organ(built), twins(network.levers.size()),
      made(network.levers.size()) {
    const auto offered = [&](int lever) {
        return network.levers[lever].accessible || network.levers[lever].clickable;
    };
    std::set<std::pair<int, int>> plain;
    for (const Feed& feed : network.feeds)
        if (const int source = feed.drive.first.position; feed.isPlain()) {
            plain.emplace(source, feed.destination);
            if ((offered(source) && offered(feed.destination)) || plain.contains({feed.destination, source}))
                twins.join(source, feed.destination);
        }
    members = twins.groups();
    for (int leader = 0; leader < countOf(members); ++leader)
        if (std::ranges::any_of(members[leader], offered))
            addEnclosure(leader, false);
    // Behind a button a linkage is no standing connection: it stores into a memory, or recalls from one.
    const auto byButton = [&](const Feed& feed) {
        return feed.drive.control != none && feed.conditionState && logic.isButton(feed.drive.control);
    };
    for (const Feed& feed : network.feeds)
        if (const int leader = twins.leaderOf(feed.destination); byButton(feed) && !made[leader])
            addEnclosure(leader, true);
    for (const Feed& feed : network.feeds)
        if (Follower::Term from = feed.drive.first; byButton(feed)) {
            const int source = std::exchange(from.position, enclosureOf(from.position));
            from.increment += from.position == none ? startOf(source) : 0;
            moves[logic.leaderOf(feed.drive.control)].emplace_back(enclosureOf(feed.destination), from);
        }
}

void Levels::addEnclosure(int leader, bool hidden) {
    const auto masterFirst = [&](int lever) {
        return std::pair(!network.levers[lever].accessible, network.levers[lever].name.size());
    };
    const int master = std::ranges::min(members[leader], {}, masterFirst);
    Enclosure enclosure{.name = network.levers[master].name,
                        .startPosition = startOf(master) / 127.0,
                        .swellBox = false,
                        .hidden = hidden};
    for (const int twin : members[leader])
        if (twin != master)
            enclosure.otherNames.push_back(network.levers[twin].name);
    made[leader] = countOf(organ.enclosures);
    handles.push_back(hidden ? none : countOf(organ.enclosures));
    organ.enclosures.push_back(std::move(enclosure));
    tables.insistWithin(organ.enclosures.size(), limits::enclosures, "pedals and sliders");
}

int Levels::enclosureOf(int lever) {
    for (int steps = 0; steps < limits::referenceDepth; ++steps) {
        if (const int position = made[twins.leaderOf(lever)].value_or(none);
            position != none && position < countOf(organ.enclosures))
            return position;
        const auto& feeds = network.levers[lever].feedsIn;
        if (feeds.size() != 1 || !network.feeds[feeds[0]].isPlain())
            break;
        lever = network.feeds[feeds[0]].drive.first.position;
    }
    return none;
}

int Levels::positionOf(int lever) {
    if (lever == none)
        return none;
    const int leader = twins.leaderOf(lever);
    if (!made[leader] && depth < limits::referenceDepth) {
        made[leader] = none; // a ring is cut where it closes
        ++depth;
        made[leader] = follow(leader);
        --depth;
    }
    return made[leader].value_or(none);
}

int Levels::anyPositionOf(int lever) {
    const int position = positionOf(lever);
    return position != none || lever == none ? position : addFollower({{}, startOf(lever)});
}

int Levels::follow(int leader) {
    Follower follower{.rest = startOf(leader)};
    for (const int twin : members[leader])
        for (const int index : network.levers[twin].feedsIn) {
            const Feed& feed = network.feeds[index];
            Follower::Drive drive = feed.drive;
            if (twins.leaderOf(drive.first.position) == leader)
                continue;
            const int control = logic.when(drive.control, feed.conditionState);
            drive.control = control == Logic::always ? none : control;
            for (Follower::Term* term : {&drive.first, &drive.second})
                if (const int source = std::exchange(term->position, positionOf(term->position));
                    source != none && term->position == none)
                    term->increment += startOf(source);
            if (control != Logic::never &&
                (drive.control != none || drive.first.position != none || drive.second.position != none))
                follower.drives.push_back(drive);
        }
    std::ranges::stable_partition(follower.drives,
                                  [](const Follower::Drive& drive) { return drive.control != none; });
    if (follower.drives.empty())
        return none;
    const Follower::Drive& first = follower.drives.front();
    return first == Follower::Drive{.first = {first.first.position}} ? first.first.position
                                                                     : addFollower(std::move(follower));
}

int Levels::addFollower(Follower follower) {
    const auto [entry, isNew] = followers.try_emplace({follower.drives, follower.rest}, countOf(handles));
    if (!isNew)
        return entry->second;
    int handle = none;
    for (const Follower::Drive& drive : follower.drives)
        for (const int position : {drive.first.position, drive.second.position})
            handle = handle == none && position != none ? handles[position] : handle;
    handles.push_back(handle);
    organ.followers.push_back(std::move(follower));
    tables.insistWithin(organ.followers.size(), limits::followers, "controls that bear on the sound");
    return entry->second;
}

} // namespace pallet::hauptwerk
