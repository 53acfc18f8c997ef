#include "base/Parallel.h"

#include "base/Error.h"
#include "base/Scheduling.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace pallet {

int coreCount() {
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void parallelFor(std::size_t count, std::string_view stage, const Progress& progress,
                 const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::size_t reported = 0;
    std::exception_ptr failure;

    const auto run = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++) {
                work(index);
                const std::scoped_lock lock(mutex);
                if (progress &&
                    !progress(stage, static_cast<double>(++reported) / static_cast<double>(count)))
                    throw Cancelled();
            }
        } catch (...) {
            next = count;
            const std::scoped_lock lock(mutex);
            if (!failure)
                failure = std::current_exception();
        }
    };

    std::vector<std::thread> helpers;
    try {
        while (helpers.size() + 1 < std::min<std::size_t>(coreCount(), count))
            helpers.emplace_back([&run, lowly = runsBelowNormal()] {
                if (lowly)
                    lowerThisThread();
                run();
            });
    } catch (const std::system_error&) {
        // The system grants no more threads: those that started share the work.
    }
    run();
    for (auto& helper : helpers)
        helper.join();
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace pallet
