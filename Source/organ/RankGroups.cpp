#include "organ/RankGroups.h"

#include "base/Numbers.h"
#include "organ/RankLabels.h"
#include "organ/Scopes.h"

namespace pallet {

int RankGroup::countLoaded(const std::set<std::string>& unloaded) const {
    return static_cast<int>(
        std::ranges::count_if(labels, [&](const std::string& label) { return !unloaded.contains(label); }));
}

void RankGroup::toggle(std::set<std::string>& unloaded) const {
    if (countLoaded(unloaded) > 0)
        return unloaded.insert(labels.begin(), labels.end());
    for (const std::string& label : labels)
        unloaded.erase(label);
}

std::vector<RankGroup> rankGroups(const Organ& organ) {
    const Scopes scopes(organ);
    const auto labels = rankLabels(organ);
    std::vector<std::set<std::string>> heardFrom(labels.size());
    for (int pipe = 0; pipe < countOf(organ.pipes); ++pipe)
        heardFrom[organ.pipes[pipe].rank].insert(scopes.perspectiveOf(pipe));
    std::vector<RankGroup> groups;
    const auto gather = [&](RankGroup::Kind kind, const std::string& title, const auto& takes) {
        RankGroup group{kind, title};
        for (int rank = 0; rank < countOf(labels); ++rank)
            if (!heardFrom[rank].empty() && takes(rank)) // one that only borrows has nothing to leave out
                group.labels.push_back(labels[rank]);
        if (!group.labels.empty())
            groups.push_back(std::move(group));
    };
    for (const std::string& view : scopes.perspectives())
        gather(RankGroup::Kind::perspective, view,
               [&](int rank) { return heardFrom[rank] == std::set{view}; });
    for (int manual = 0; manual < countOf(organ.manuals); ++manual)
        gather(RankGroup::Kind::division, organ.manuals[manual].name,
               [&](int rank) { return organ.ranks[rank].manual == manual && !organ.ranks[rank].noise; });
    gather(RankGroup::Kind::noises, "Noises", [&](int rank) { return organ.ranks[rank].noise; });
    return groups;
}

} // namespace pallet
