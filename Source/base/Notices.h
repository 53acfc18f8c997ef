#pragma once

#include "base/Error.h"
#include "base/ThreadChecks.h"

namespace pallet {

/// Warnings that any thread but the audio thread may add to and read.
class Notices {
public:
    void add(const std::string& message) {
        const std::scoped_lock lock(mutex);
        warnings.add(message, message); // each is news
    }

    /// The oldest first.
    [[nodiscard]] std::vector<std::string> lines() const {
        const std::scoped_lock lock(mutex);
        return warnings.lines();
    }

private:
    mutable Mutex mutex;
    Warnings warnings;
};

} // namespace pallet
