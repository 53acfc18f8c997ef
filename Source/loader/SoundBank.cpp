#include "loader/SoundBank.h"

#include "base/Numbers.h"
#include "base/Text.h"

namespace pallet {

SoundBank::SoundBank(const LoadPlan& plan, std::span<const Batch> batches, std::size_t fileCount)
    : attackBatches(plan.attacks.size()), releaseBatches(plan.releases.size()),
      handoverBatches(plan.meetings.size()) {
    attacks.resize(plan.attacks.size());
    releases.resize(plan.releases.size());
    handovers.resize(plan.meetings.size());
    files.resize(fileCount);
    takes.resize(plan.attacks.size(), none);
    for (int batch = 0; batch < countOf(batches); ++batch) {
        for (const int attack : batches[batch].attacks)
            attackBatches[attack] = batch;
        for (const int release : batches[batch].releases)
            releaseBatches[release] = batch;
        for (const int meeting : batches[batch].meetings)
            handoverBatches[meeting] = batch;
    }
}

void SoundBank::take(const Batch& batch, Sounds& sounds) {
    const auto place = [](auto& whole, const std::vector<int>& places, auto& part) {
        for (std::size_t index = 0; index < places.size(); ++index)
            whole[places[index]] = std::move(part[index]);
    };
    for (auto& first : sounds.takes)
        first = first == none ? none : batch.attacks[first];
    place(attacks, batch.attacks, sounds.attacks);
    place(takes, batch.attacks, sounds.takes);
    place(releases, batch.releases, sounds.releases);
    place(handovers, batch.meetings, sounds.handovers);
    for (std::size_t index = 0; index < batch.files.size(); ++index)
        if (FileFacts& known = files[batch.files[index]];
            sounds.files[index].broken != 0 || (known.broken == 0 && known.note == 0))
            known = sounds.files[index];
}

std::vector<int> SoundBank::batchesOf(const PipeSound& sound) const {
    std::vector<int> needed;
    const auto add = [&](const std::vector<int>& parts, const std::vector<int>& owners) {
        for (const int part : parts)
            if (part != none && std::ranges::find(needed, owners[part]) == needed.end())
                needed.push_back(owners[part]);
    };
    add(sound.attacks, attackBatches);
    add(sound.releases, releaseBatches);
    add(sound.handovers, handoverBatches);
    return needed;
}

std::uint64_t SoundBank::memoryBytes() const {
    return arena.usedBytes() + attacks.size() * sizeof(Attack) + releases.size() * sizeof(Release) +
           handovers.size() * sizeof(Handover) + (pager ? pager->memoryBytes() : 0);
}

void SoundBank::lockMore() const {
    std::call_once(tablesTried, [this] {
        tablesLock.add(std::span(attacks));
        tablesLock.add(std::span(releases));
        tablesLock.add(std::span(handovers));
    });
    constexpr int mostSteps = 64;
    auto outcome = Arena::Locking::advanced;
    for (int step = 0; step < mostSteps && outcome == Arena::Locking::advanced; ++step) {
        outcome = arena.lockMore();
        if (outcome == Arena::Locking::complete && pager)
            outcome = pager->pooled().lockMore();
    }
    lockRefused = outcome == Arena::Locking::refused;
}

void SoundBank::lockLess() const {
    constexpr int steps = 3;
    for (int step = 0; step < steps; ++step)
        if (!pager || !pager->pooled().lockLess())
            arena.lockLess();
}

std::string SoundBank::lockingReport() const {
    const std::uint64_t locked = arena.lockedBytes() + (pager ? pager->pooled().lockedBytes() : 0),
                        all = arena.usedBytes() + (pager ? pager->pooled().usedBytes() : 0);
    if (locked >= all)
        return "The organ's audio is locked in memory.";
    return formatBytes(locked) + " of the organ's " + formatBytes(all) + " of audio is locked in memory." +
           (lockRefused ? " The rest could be swapped out; allow your user a higher memlock." : "");
}

} // namespace pallet
