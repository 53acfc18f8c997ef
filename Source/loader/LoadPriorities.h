#pragma once

#include "base/ThreadChecks.h"

#include <atomic>
#include <vector>

namespace pallet {

/// The batches that the player has drawn, to be loaded and kept before the others. Any thread but the audio
/// thread.
class LoadPriorities {
public:
    void set(std::vector<int> batches) {
        const std::scoped_lock lock(mutex);
        if (batches == preferred)
            return;
        preferred = std::move(batches);
        ++changes;
    }
    /// The most wanted first.
    [[nodiscard]] std::vector<int> get() const {
        const std::scoped_lock lock(mutex);
        return preferred;
    }
    [[nodiscard]] unsigned revision() const { return changes; }

private:
    mutable Mutex mutex;
    std::vector<int> preferred;
    std::atomic<unsigned> changes = 1;
};

} // namespace pallet
