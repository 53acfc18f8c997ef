#pragma once

#include "base/Memory.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

namespace pallet {

/// Threads that help the audio thread through a list of batches. It takes batches from the front and they
/// take them from the back, so it waits only for a batch that is already being mixed, and never on a lock.
class Workers {
public:
    /// `work(thread, batch)` is called with thread 0 for the audio thread.
    Workers(int helperCount, bool realTime, std::function<void(int, std::size_t)> work);
    ~Workers();
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    /// Returns when all are done, with the time that the audio thread spent spinning for the helpers.
    std::chrono::nanoseconds run(std::size_t batches);

private:
    bool takeBatch(int thread);
    void help(int thread, bool realTime);

    std::function<void(int, std::size_t)> job;
    alignas(cacheLineBytes) std::atomic<std::uint64_t> unclaimed =
        0; // the first in the low half, the end in the high
    alignas(cacheLineBytes) std::atomic<std::size_t> helped = 0;
    std::atomic<bool> stopping = false;
    std::vector<std::thread> helpers;
};

} // namespace pallet
