#include "engine/Workers.h"

#include "dsp/VectorTarget.h"

#include <hwy/cache_control.h>

namespace pallet {

using WorkerClock = std::chrono::steady_clock;

Workers::Workers(int helperCount, std::function<void(int, std::size_t)> work) : job(std::move(work)) {
    helpers.reserve(helperCount);
    try {
        for (int thread = 1; thread <= helperCount; ++thread)
            helpers.emplace_back([this, thread] { help(thread); });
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
void Workers::help(int thread) {
    using namespace std::chrono_literals;
    const FlushDenormals flush;
    auto lastWork = WorkerClock::now() - 1h;
    while (!stopping) {
        if (takeBatch(thread)) {
            do {
                helped.fetch_add(1, std::memory_order_release);
            } while (takeBatch(thread));
            lastWork = WorkerClock::now();
        } else if (const auto idle = WorkerClock::now() - lastWork; idle < 200us) {
            hwy::Pause();
        } else {
            std::this_thread::sleep_for(idle < 2s ? 50us : 1000us);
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
