#include "organ/RankFamilies.h"

#include "base/Numbers.h"
#include "organ/Scopes.h"

#include <numeric>

namespace pallet {

std::vector<std::set<int>> knobsOfStops(const Organ& organ) {
    std::vector<std::set<int>> ofControls(organ.controls.size()), knobs;
    for (const Drawstop& knob : organ.drawstops)
        for (const int worked : knob.works)
            if (knob.speaks())
                ofControls[worked].insert(knob.control);
    knobs.reserve(organ.stops.size());
    for (const Stop& stop : organ.stops)
        knobs.push_back(ofControls[stop.control].empty() ? std::set{stop.control} : ofControls[stop.control]);
    return knobs;
}

RankFamilies::RankFamilies(const Organ& described) : knobs(described.ranks.size()), families(knobs.size()) {
    for (int stop = 0; const std::set<int>& own : knobsOfStops(described))
        for (const Stop::Reach& reach : described.stops[stop++].ranks)
            knobs[reach.rank].insert(own.begin(), own.end());
    std::vector<int> chests(knobs.size());
    for (const Pipe& pipe : described.pipes)
        chests[pipe.rank] = pipe.windchest;
    std::iota(families.begin(), families.end(), 0);
    const auto join = [&](int one, int other) {
        const int low = std::min(families[one], families[other]),
                  high = std::max(families[one], families[other]);
        if (low != high)
            std::ranges::replace(families, high, low);
    };
    const bool hasPerspectives = !Scopes(described).perspectives().empty();
    std::map<std::set<int>, std::vector<int>> byKnobs;
    std::map<std::pair<int, std::string>, int> byName;
    for (int rank = 0; rank < countOf(families); ++rank) {
        const Rank& own = described.ranks[rank];
        if (names.emplace_back(withoutPerspective(own.name)); hasPerspectives)
            join(rank, byName.try_emplace({own.manual, names.back()}, rank).first->second);
        // One knob may also draw a celeste with its partner, but those stand on one chest.
        std::vector<int>& fellows = byKnobs[knobs[rank]];
        auto fellow = std::ranges::find_if(fellows, [&](int other) { return areNamedAlike(rank, other); });
        if (fellow == fellows.end() &&
            std::ranges::none_of(fellows, [&](int other) { return chests[other] == chests[rank]; }))
            fellow = fellows.begin();
        if (fellow != fellows.end())
            join(rank, *fellow);
        if (!knobs[rank].empty())
            fellows.push_back(rank);
    }
}

bool RankFamilies::mayShareATake(int one, int other) const {
    return shareKnobs(one, other) || areNamedAlike(one, other);
}

bool RankFamilies::areNamedAlike(int one, int other) const {
    const std::string &a = names[one], &b = names[other];
    const auto atStart = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin(),
               atEnd = std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
    return a == b || 2 * std::max(atStart, atEnd) > std::min(std::ssize(a), std::ssize(b));
}

} // namespace pallet
