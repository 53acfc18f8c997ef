#pragma once

#include <juce_events/juce_events.h>

#include <mutex>

namespace pallet {

/// A timer that any thread may destroy. In an LV2 the message thread is not the host's, and stopping a
/// juce::Timer does not wait for a callback that is under way there.
class Tick {
public:
    Tick(int timesASecond, std::function<void()> work) : shared(std::make_shared<Shared>()) {
        shared->work = std::move(work);
        std::make_unique<Caller>(shared).release()->startTimerHz(timesASecond);
    }
    ~Tick() {
        const auto idle = hold();
        shared->work = nullptr;
    }
    Tick(const Tick&) = delete;
    Tick& operator=(const Tick&) = delete;

    /// Waits for the work to end, and keeps it from starting again.
    [[nodiscard]] std::unique_lock<std::recursive_mutex> hold() { return std::unique_lock(shared->mutex); }

private:
    struct Shared {
        std::recursive_mutex mutex;
        std::function<void()> work;
    };

    /// It outlives the Tick, and ends on the message thread or after it.
    class Caller final : public juce::Timer, private juce::DeletedAtShutdown {
    public:
        explicit Caller(std::shared_ptr<Shared> called) : shared(std::move(called)) {}

        void timerCallback() override {
            const auto kept = shared;
            const std::scoped_lock lock(kept->mutex);
            if (const auto work = kept->work)
                work();
            else
                delete this;
        }

    private:
        std::shared_ptr<Shared> shared;
    };

    std::shared_ptr<Shared> shared;
};

} // namespace pallet
