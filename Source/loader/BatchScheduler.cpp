#include "loader/BatchScheduler.h"

#include "base/Numbers.h"

#include <numeric>
#include <utility>

namespace pallet {

BatchScheduler::BatchScheduler(Instrument& loaded, SoundBank& itsBank, BatchSource& itsSource)
    : instrument(loaded), bank(itsBank), source(itsSource), waiting(itsSource.batches.size()),
      pipesOfBatch(waiting.size()), pipesLeft(loaded.organ.ranks.size()), reports(waiting.size()) {
    std::iota(waiting.begin(), waiting.end(), 0);
    for (int pipe = 0; pipe < countOf(instrument.sounds); ++pipe) {
        const auto needed = bank.batchesOf(instrument.sounds[pipe]);
        for (const int batch : needed)
            pipesOfBatch[batch].push_back(pipe);
        batchesLeft.push_back(needed.size());
        if (needed.empty())
            loadedPipes.push_back(pipe);
        else
            ++pipesLeft[instrument.organ.pipes[pipe].rank];
    }
}

int BatchScheduler::nextBatch() {
    std::unique_lock lock(mutex);
    if (const unsigned revision = bank.priorities.revision();
        std::exchange(seenPriorities, revision) != revision) {
        const std::vector<int> preferred = bank.priorities.get();
        std::vector<std::size_t> places(pipesOfBatch.size(), SIZE_MAX);
        for (std::size_t place = preferred.size(); place-- > 0;)
            places[preferred[place]] = place;
        std::ranges::stable_sort(waiting, {}, [&](int batch) { return places[batch]; });
    }
    const int batch = waiting.front();
    waiting.pop_front();
    const std::size_t lead = bank.pager ? 16 : 4;
    const int soon = waiting.size() > lead ? waiting[lead] : none;
    lock.unlock();
    if (soon != none)
        source.expect(soon, !bank.pager);
    return batch;
}

bool BatchScheduler::arrive(int batch, Sounds sounds) {
    const std::scoped_lock lock(mutex);
    bank.take(source.batches[batch], sounds);
    reports[batch] = {.faults = std::move(sounds.faults), .warnings = std::move(sounds.warnings)};
    for (const int pipe : pipesOfBatch[batch])
        if (const int rank = instrument.organ.pipes[pipe].rank; --batchesLeft[pipe] == 0) {
            loadedPipes.push_back(pipe);
            rankIsDue |= --pipesLeft[rank] == 0;
        }
    // Admitting goes over the whole organ, so it gets no more than a twentieth of the time.
    const auto start = std::chrono::steady_clock::now();
    if (!rankIsDue || start < restUntil || waiting.empty())
        return false;
    rankIsDue = false;
    const bool speaks = instrument.admit(std::exchange(loadedPipes, {}));
    restUntil = start + 20 * (std::chrono::steady_clock::now() - start);
    return speaks;
}

void BatchScheduler::run(const Progress& progress, const std::function<void()>& playable) {
    std::once_flag announced;
    parallelFor(waiting.size(), source.allCached() ? "Reading the cache" : "Analysing pipes", progress,
                [&](std::size_t /*count*/) {
                    const int batch = nextBatch();
                    if (arrive(batch, source.obtain(batch, bank)) && playable)
                        std::call_once(announced, playable);
                });
    instrument.admit(loadedPipes);
    for (Sounds& report : reports) { // in the plan's order, so that they do not depend on the threads
        std::ranges::move(report.faults, std::back_inserter(bank.faults));
        std::ranges::move(report.warnings, std::back_inserter(bank.warnings));
    }
}

} // namespace pallet
