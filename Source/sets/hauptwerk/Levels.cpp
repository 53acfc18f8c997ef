#include "sets/hauptwerk/Levels.h"

#include "base/Limits.h"
#include "base/Numbers.h"

namespace pallet::hauptwerk {

Levels::Levels(const Tables& definition, Network& wiring, Logic& switching, Organ& built)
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
    for (const Feed& feed : network.feeds)
        if (const int leader = twins.leaderOf(feed.destination); isByButton(feed) && !made[leader])
            addEnclosure(leader, true);
    // A host knows the enclosures so far by their places, so any others come after them.
    const auto delayed = findDelayed();
    addSharedLevers();
    linkEnclosures();
    for (const Feed& feed : network.feeds)
        if (isByButton(feed)) {
            addMove(logic.leaderOf(feed.drive.control), feed);
            directMovers.insert(logic.leaderOf(feed.drive.control));
        }
    for (const auto& [button, feed] : delayed)
        addMove(button, network.feeds[feed]);
}

/// Behind a button a linkage is no standing connection: it stores into a memory, or recalls from one.
bool Levels::isByButton(const Feed& feed) {
    return feed.drive.control != none && feed.conditionState && logic.isButton(feed.drive.control);
}

void Levels::addMove(int button, const Feed& feed) {
    Follower::Term from = feed.drive.first;
    const int source = std::exchange(from.position, enclosureOf(from.position));
    from.increment += from.position == none ? startOf(source) : 0;
    if (const auto destination = made[twins.leaderOf(feed.destination)])
        moves[button].emplace_back(*destination, from);
}

std::multimap<int, int> Levels::findDelayed() {
    std::multimap<int, int> delayed;
    std::set<int> passing;
    for (int button = 0; button < network.switches.size() && !network.feeds.empty(); ++button) {
        if (logic.leaderOf(button) != button || !logic.isButton(button))
            continue;
        std::set<int> own;
        for (const auto& [index, engaged] : network.tryButton(logic.handleOf(button)))
            for (const int feed : network.switches[index].feedsConditioned)
                if (logic.leaderOf(index) != button && !logic.isKnob(index) &&
                    network.feeds[feed].conditionState == engaged &&
                    engaged != network.switches[index].engaged && own.insert(feed).second) {
                    delayed.emplace(button, feed);
                    passing.insert(feed);
                }
    }
    for (const int feed : passing) {
        const int lever = network.feeds[feed].destination;
        const Lever& memory = network.levers[lever];
        if (!made[twins.leaderOf(lever)] && memory.stages.empty() &&
            std::ranges::all_of(memory.feedsIn, [&](int other) { return passing.contains(other); }))
            addEnclosure(twins.leaderOf(lever), true);
    }
    return delayed;
}

/// Of several pedals that feed one lever, the one that moved last holds, so that lever has to remember.
void Levels::addSharedLevers() {
    for (int leader = 0; leader < countOf(members); ++leader) {
        std::set<int> sources;
        bool standing = true;
        for (const int twin : members[leader])
            for (const int feed : network.levers[twin].feedsIn) {
                standing &= network.feeds[feed].isStanding();
                if (network.feeds[feed].isStanding())
                    sources.insert(enclosureOf(network.feeds[feed].drive.first.position));
            }
        sources.erase(none);
        if (sources.size() > 1 && !made[leader] && standing)
            addEnclosure(leader, true);
        else if (sources.size() > 1 && !made[leader])
            tables.leaveOut("all but one of the pedals that move \"" + network.levers[leader].name + '"');
    }
}

void Levels::linkEnclosures() {
    std::vector<std::vector<Move>> direct(organ.enclosures.size());
    for (const Feed& feed : network.feeds) {
        Follower::Term from = feed.drive.first;
        from.position = feed.isStanding() && feed.drive.increment == 0 && feed.drive.coefficient == 1
                            ? enclosureOf(from.position)
                            : none;
        const int destination = made[twins.leaderOf(feed.destination)].value_or(none);
        if (from.position == none || destination == none || destination == from.position)
            continue;
        direct[from.position].emplace_back(destination, from);
        if (handles[destination] == none)
            handles[destination] = handles[from.position];
    }
    for (int first = 0; first < countOf(direct); ++first) {
        std::set reached{first};
        for (std::deque waiting{first}; !waiting.empty(); waiting.pop_front())
            for (const Move& move : direct[waiting.front()])
                if (reached.insert(move.first).second) {
                    organ.enclosures[first].moves.push_back(move);
                    waiting.push_back(move.first);
                }
    }
}

void Levels::findSpareShoes() {
    std::set<int> shutters;
    for (const Pipe& pipe : organ.pipes)
        shutters.insert(pipe.traits.box.position);
    for (Enclosure& shoe : organ.enclosures)
        if (!shoe.swellBox && !shoe.hidden &&
            std::ranges::any_of(shoe.moves, [&](const Move& move) { return shutters.contains(move.first); }))
            shoe.swellBox = shoe.spareShoe = true;
}

std::optional<Follower::Term> Levels::sourceOf(int lever, const std::function<bool(int)>& test) const {
    Follower::Term whole{lever};
    for (int steps = 0; steps < limits::referenceDepth && whole.coefficient != 0; ++steps) {
        if (test(whole.position))
            return whole;
        const auto& feeds = network.levers[whole.position].feedsIn;
        const auto acting = std::ranges::find_if(feeds, [&](int index) {
            const Feed& feed = network.feeds[index];
            return feed.drive.second.position == none &&
                   (feed.drive.control == none ||
                    network.switches[feed.drive.control].engaged == feed.conditionState);
        });
        if (acting == feeds.end())
            break;
        const Follower::Term& own = network.feeds[*acting].drive.first;
        if (own.coefficient == 0)
            break;
        whole = {own.position, own.increment + whole.increment / own.coefficient,
                 own.coefficient * whole.coefficient};
    }
    return std::nullopt;
}

void Levels::addEnclosure(int leader, bool hidden) {
    const auto masterFirst = [&](int lever) {
        return std::pair(!network.levers[lever].accessible, network.levers[lever].name.size());
    };
    const int master = std::ranges::min(members[leader], {}, masterFirst);
    Enclosure enclosure{.name = network.levers[master].name,
                        .startPosition = startOf(master) / 127.0,
                        .swellBox = false,
                        .hidden = hidden,
                        .order = network.levers[master].id};
    for (const int twin : members[leader])
        if (twin != master)
            enclosure.otherNames.push_back(network.levers[twin].name);
    made[leader] = countOf(organ.enclosures);
    leaders.push_back(leader);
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
