#include "sets/hauptwerk/WindSupply.h"

#include <set>

namespace pallet::hauptwerk {

WindSupply::WindSupply(const Tables& tables, const Network& network) {
    tables.forEach("WindCompartment", [&](const Row& row) {
        const int id = row.id("a WindCompartmentID"),
                  gauge = network.levers.find(row.id("f PressureOutputContinuousControlID"));
        compartments[id] = {row.text("b Name"), id != 0 && !row.flag("c InfiniteVolume"),
                            row.flag("g Bellows_HasBellows")};
        if (gauge != none)
            gauges[gauge] = id;
    });
    tables.forEach("WindCompartmentLinkage", [&](const Row& row) {
        const int first = row.id("a FirstWindCompartmentID"), second = row.id("b SecondWindCompartmentID");
        if (sags(first) && sags(second)) {
            compartments[first].neighbours.push_back(second);
            compartments[second].neighbours.push_back(first);
        }
        if (constexpr int bySwitch = 2; row.id("d ValveControlTypeCode") == bySwitch)
            tables.leaveOut("the valves that shut off the wind, so that its pipes always speak");
    });
}

const WindSupply::Compartment& WindSupply::at(int id) const {
    static const Compartment unstated;
    const auto found = compartments.find(id);
    return found != compartments.end() ? found->second : unstated;
}

int WindSupply::nearest(int id, const std::function<bool(int)>& test) const {
    constexpr std::size_t mostSeen = 256;
    std::set seen{id};
    for (std::deque waiting{id}; !waiting.empty(); waiting.pop_front()) {
        if (test(waiting.front()))
            return waiting.front();
        for (const int next : at(waiting.front()).neighbours)
            if (seen.size() < mostSeen && seen.insert(next).second)
                waiting.push_back(next);
    }
    return 0;
}

int WindSupply::bellowsOf(int id) {
    const auto [entry, isNew] = bellows.try_emplace(id, id);
    if (const int found = isNew ? nearest(id, [&](int other) { return at(other).hasBellows; }) : 0;
        found != 0)
        entry->second = found;
    return entry->second;
}

} // namespace pallet::hauptwerk
