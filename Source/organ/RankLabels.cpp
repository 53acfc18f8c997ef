#include "organ/RankLabels.h"

#include "base/Text.h"

#include <map>

namespace pallet {
namespace {

std::vector<std::string> labelRanks(const Organ& organ, bool formerly) {
    std::vector<std::string> labels;
    std::map<std::string, int> uses;
    for (const Rank& rank : organ.ranks) {
        auto label = formerly ? organ.former.manuals[rank.manual] + "/" + organ.former.ranks[labels.size()]
                              : organ.manuals[rank.manual].name + "/" + rank.name;
        if (const int count = ++uses[foldName(label)]; count > 1)
            label += " #" + std::to_string(count);
        labels.push_back(label);
    }
    return labels;
}

} // namespace

std::vector<std::string> rankLabels(const Organ& organ) {
    return labelRanks(organ, false);
}

std::vector<std::string> storedRankLabels(const Organ& organ) {
    return labelRanks(organ,
                      organ.codePage.empty() && !organ.former.ranks.empty()); // trims came after code pages
}

std::set<std::string> presentRankLabels(const Organ& organ, const std::set<std::string>& names) {
    const auto former = labelRanks(organ, true), present = rankLabels(organ);
    std::set<std::string> result;
    for (const auto& name : names) {
        const auto label = std::ranges::find(former, foldName(name), foldName),
                   bare = std::ranges::find(organ.former.ranks, foldName(name), foldName);
        result.insert(label != former.end()              ? present[label - former.begin()]
                      : bare != organ.former.ranks.end() ? organ.ranks[bare - organ.former.ranks.begin()].name
                                                         : name);
    }
    return result;
}

} // namespace pallet
