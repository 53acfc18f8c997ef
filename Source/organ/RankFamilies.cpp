#include "organ/RankFamilies.h"

#include "base/Numbers.h"
#include "organ/Scopes.h"

#include <numeric>

namespace pallet {
namespace {

/// For each rank, the drawstops that make it speak, or for a stop that has none, its own control.
std::vector<std::set<int>> knobsOfRanks(const Organ& organ) {
    std::vector<std::vector<int>> knobsOfControl(organ.controls.size());
    for (const Drawstop& knob : organ.drawstops)
        for (const int worked : knob.works)
            if (knob.speaks())
                knobsOfControl[worked].push_back(knob.control);
    std::vector<std::set<int>> knobs(organ.ranks.size());
    for (const Stop& stop : organ.stops)
        for (const Stop::Reach& reach : stop.ranks)
            if (const std::vector<int>& own = knobsOfControl[stop.control]; own.empty())
                knobs[reach.rank].insert(stop.control);
            else
                knobs[reach.rank].insert(own.begin(), own.end());
    return knobs;
}

} // namespace

std::vector<int> rankFamilies(const Organ& organ) {
    std::vector<int> families(organ.ranks.size());
    std::iota(families.begin(), families.end(), 0);
    const auto join = [&](int one, int other) {
        const int low = std::min(families[one], families[other]),
                  high = std::max(families[one], families[other]);
        if (low != high)
            std::ranges::replace(families, high, low);
    };
    const auto knobs = knobsOfRanks(organ);
    const bool hasPerspectives = !Scopes(organ).perspectives().empty();
    std::map<std::set<int>, int> byKnobs;
    std::map<std::pair<int, std::string>, int> byName;
    for (int rank = 0; rank < countOf(families); ++rank) {
        const Rank& own = organ.ranks[rank];
        if (!knobs[rank].empty())
            join(rank, byKnobs.try_emplace(knobs[rank], rank).first->second);
        if (hasPerspectives)
            join(rank, byName.try_emplace({own.manual, withoutPerspective(own.name)}, rank).first->second);
    }
    return families;
}

bool areNamedAlike(const Rank& one, const Rank& other) {
    const std::string a = withoutPerspective(one.name), b = withoutPerspective(other.name);
    const auto atStart = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin(),
               atEnd = std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
    return 2 * std::max(atStart, atEnd) > std::min(std::ssize(a), std::ssize(b));
}

} // namespace pallet
