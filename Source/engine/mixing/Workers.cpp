#include "engine/mixing/Workers.h"

#include "base/Scheduling.h"
#include "dsp/VectorTarget.h"

#include <hwy/cache_control.h>

namespace pallet {

using WorkerClock = std::chrono::steady_clock;

Workers::Workers(int helperCount, bool realTime, std::function<void(int, std::size_t)> work)
    : job(std::move(work)) {
    helpers.reserve(helperCount);
    try {
        for (int thread = 1; thread <= helperCount; ++thread)
            helpers.emplace_back([this, thread, realTime] { help(thread, realTime); });
    } catch (const std::system_error&) {
        // The audio thread takes whatever no one else does.
    }
}

Workers::~Workers() {
    stopping = true;
    for (auto& helper : helpers)
        helper.join();
}

bool Workers::takeBatch(int thread) {
    constexpr std::uint64_t oneOffTheEnd = std::uint64_t{1} << 32;
    auto range = unclaimed.load(std::memory_order_relaxed);
    do {
        if (range % oneOffTheEnd >= range / oneOffTheEnd)
            return false;
    } while (!unclaimed.compare_exchange_weak(range, thread == 0 ? range + 1 : range - oneOffTheEnd,
                                              std::memory_order_acquire));
    job(thread, thread == 0 ? range % oneOffTheEnd : range / oneOffTheEnd - 1);
    return true;
}

/// Helpers poll rather than wait for a signal, since giving one would be a system call on the audio thread.
void Workers::help(int thread, bool realTime) {
    using namespace std::chrono_literals;
    const FlushDenormals flush;
    const auto standing = realTime ? std::make_unique<AudioHelper>() : nullptr;
    auto lastWork = WorkerClock::now() - 1h, lastRest = WorkerClock::now();
    while (!stopping) {
        const bool overdue =
            WorkerClock::now() - lastRest > 50ms; // a real-time thread that never rests is killed
        if (!overdue && takeBatch(thread)) {
            do {
                helped.fetch_add(1, std::memory_order_release);
            } while (takeBatch(thread));
            lastWork = WorkerClock::now();
        } else if (const auto idle = WorkerClock::now() - lastWork; idle < 200us && !overdue) {
            hwy::Pause();
        } else {
            std::this_thread::sleep_for(idle < 2s ? 50us : 1000us);
            lastRest = WorkerClock::now();
        }
    }
}

std::chrono::nanoseconds Workers::run(std::size_t batches) {
    helped.store(0, std::memory_order_relaxed);
    unclaimed.store(std::uint64_t{batches} << 32, std::memory_order_release);
    while (takeBatch(0))
        --batches;
    if (helped.load(std::memory_order_acquire) == batches)
        return {};
    const auto start = WorkerClock::now();
    while (helped.load(std::memory_order_acquire) != batches)
        hwy::Pause();
    return WorkerClock::now() - start;
}

} // namespace pallet
