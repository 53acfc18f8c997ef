#include "loader/LoadPlan.h"

#include "base/Limits.h"
#include "base/Numbers.h"

#include <map>

namespace pallet {
namespace {

/// Gives each distinct item an index in `items`, and notes the new ones in `firstMentions`.
template <class Item>
class Numbering {
public:
    explicit Numbering(std::vector<Item>& list) : items(list) {}

    int operator()(const Item& item, std::vector<int>& firstMentions) {
        const auto [entry, isNew] = known.try_emplace(item, countOf(items));
        if (isNew) {
            items.push_back(item);
            firstMentions.push_back(entry->second);
        }
        return entry->second;
    }

private:
    std::vector<Item>& items;
    std::map<Item, int> known;
};

/// A release should name the tremulant's state as its attack does. Builders forget to, and then one that no
/// attack could reach, or the only kind there is, was plainly meant.
bool mayFollow(const Pipe& pipe, const AttackChoice& attack, const ReleaseChoice& release) {
    const auto alwaysServes = [&](const ReleaseChoice& other) {
        return other.tremulous == attack.tremulous && other.longestNoteMs == unlimitedMs &&
               !other.markers.insideAttack;
    };
    return release.tremulous == attack.tremulous ||
           std::ranges::count(pipe.attacks, release.tremulous, &AttackChoice::tremulous) == 0 ||
           std::ranges::none_of(pipe.releases, alwaysServes);
}

} // namespace

LoadPlan::LoadPlan(const Organ& organ, const std::set<int>& unloadedRanks) : pipes(organ.pipes.size()) {
    Numbering attackNumber(attacks);
    Numbering releaseNumber(releases);
    Numbering meetingNumber(meetings);
    std::size_t pairs = 0;
    for (std::size_t index = 0; index < pipes.size(); ++index) {
        const Pipe& pipe = organ.pipes[index];
        if (unloadedRanks.contains(pipe.rank) || organ.ranks[pipe.rank].absent)
            continue;
        pairs += pipe.attacks.size() * (pipe.releases.size() + pipe.attacks.size() - 1);
        if (pairs > limits::joins)
            throw Error(organ.name,
                        "has more than " + std::to_string(limits::joins) + " pairs of attack and release");
        PipeSound& sound = pipes[index];
        Job job{static_cast<int>(index)};
        for (const auto& attack : pipe.attacks) {
            sound.attacks.push_back(attackNumber({attack.file, attack.markers}, job.attacks));
            files.insert(attack.file);
        }
        for (const auto& release : pipe.releases) {
            sound.releases.push_back(releaseNumber({release.file, release.markers}, job.releases));
            files.insert(release.file);
        }
        for (std::size_t a = 0; a < pipe.attacks.size(); ++a) {
            const auto& from = pipe.attacks[a];
            const auto meet = [&](bool can, int target, bool intoAttack, int longestNoteMs) {
                sound.handovers.push_back(
                    can && !from.markers.percussive
                        ? meetingNumber({sound.attacks[a], target, intoAttack, longestNoteMs}, job.meetings)
                        : none);
            };
            for (std::size_t r = 0; r < pipe.releases.size(); ++r)
                meet(mayFollow(pipe, from, pipe.releases[r]), sound.releases[r], false,
                     pipe.releases[r].longestNoteMs);
            for (std::size_t b = 0; b < pipe.attacks.size(); ++b)
                meet(from.tremulous != Tremulous::either && pipe.attacks[b].tremulous != from.tremulous,
                     sound.attacks[b], true, unlimitedMs);
        }
        if (!job.attacks.empty() || !job.releases.empty() || !job.meetings.empty())
            jobs.push_back(std::move(job));
    }
}

} // namespace pallet
