#pragma once

#include "base/ThreadChecks.h"

#include <atomic>
#include <memory>

namespace pallet {

/// Passes a whole object to the audio thread, and the one that it replaces back again to be freed, with no
/// lock.
template <class T>
class Mailbox {
public:
    Mailbox() = default;
    ~Mailbox() {
        offer(nullptr);
        collect();
    }
    Mailbox(const Mailbox&) = delete;
    Mailbox& operator=(const Mailbox&) = delete;

    /// Not for the audio thread. An earlier offer that was not taken is freed.
    void offer(std::unique_ptr<T> next) {
        assertNotAudioThread();
        const std::unique_ptr<T> untaken(offered.exchange(next.release()));
    }
    /// Not for the audio thread. Frees what has come back.
    void collect() {
        assertNotAudioThread();
        const std::unique_ptr<T> finished(returned.exchange(nullptr));
    }

    /// The audio thread's side.
    [[nodiscard]] bool waiting() const { return offered.load(std::memory_order_relaxed) != nullptr; }
    std::unique_ptr<T> take() { return std::unique_ptr<T>(offered.exchange(nullptr)); }
    /// Empties `finished`, unless the last one has not been collected yet.
    void giveBack(std::unique_ptr<T>& finished) {
        if (returned.load() == nullptr)
            returned = finished.release();
    }

private:
    std::atomic<T*> offered = nullptr, returned = nullptr;
};

} // namespace pallet
