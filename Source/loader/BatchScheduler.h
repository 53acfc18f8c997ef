#pragma once

#include "base/Parallel.h"
#include "loader/BatchSource.h"
#include "loader/Instrument.h"

#include <chrono>
#include <deque>

namespace pallet {

/// Takes a set's batches in the order that the player wishes, and makes its pipes ready a rank at a time.
class BatchScheduler {
public:
    BatchScheduler(Instrument& loaded, SoundBank& itsBank, BatchSource& itsSource);

    /// Works on every core. `playable` is called once, when a first rank speaks and others are still to come.
    void run(const Progress& progress, const std::function<void()>& playable);

private:
    int nextBatch();
    /// Returns whether a rank has begun to speak.
    bool arrive(int batch, Sounds sounds);

    Instrument& instrument;
    SoundBank& bank;
    BatchSource& source;
    std::mutex mutex; // guards the rest
    std::deque<int> waiting;
    unsigned seenPriorities = 0;
    std::vector<std::vector<int>> pipesOfBatch;
    std::vector<std::size_t> batchesLeft, pipesLeft; // for each pipe, and each rank
    std::vector<int> loadedPipes;                    // and not admitted yet
    std::vector<Sounds> reports;                     // each batch's faults and warnings
    std::chrono::steady_clock::time_point restUntil;
    bool rankIsDue = false;
};

} // namespace pallet
