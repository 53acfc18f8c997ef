#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace pallet {

/// On a clock that only goes forwards.
inline double steadySeconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// Does some work at intervals, on a thread of its own, until it is destroyed.
class Ticker {
public:
    Ticker(std::chrono::milliseconds interval, std::function<void()> work)
        : thread([this, interval, job = std::move(work)] {
              while (!stopsWithin(interval))
                  job();
          }) {}
    ~Ticker() {
        {
            const std::scoped_lock lock(mutex);
            stopping = true;
        }
        woken.notify_all();
        thread.join();
    }
    Ticker(const Ticker&) = delete;
    Ticker& operator=(const Ticker&) = delete;

private:
    bool stopsWithin(std::chrono::milliseconds interval) {
        std::unique_lock lock(mutex);
        return woken.wait_for(lock, interval, [this] { return stopping; });
    }

    std::mutex mutex;
    std::condition_variable woken;
    bool stopping = false;
    std::thread thread;
};

} // namespace pallet
