#pragma once

#include "base/Error.h"

#include <cstddef>
#include <functional>
#include <string_view>

namespace pallet {

/// Hears how far a stage of long work has come, from 0 to 1, and returns false to cancel it.
/// It is called from any thread, but from one at a time.
using Progress = std::function<bool(std::string_view stage, double fraction)>;

int coreCount();

/// Calls `work(0 .. count - 1)` on every core. Rethrows the first exception, or throws Cancelled.
void parallelFor(std::size_t count, std::string_view stage, const Progress& progress,
                 const std::function<void(std::size_t)>& work);

/// Lets a loop of many small steps be cancelled: call it at each.
class CancelCheck {
public:
    CancelCheck(Progress listener, std::string_view stageName)
        : progress(std::move(listener)), stage(stageName) {}

    void operator()() const {
        if (++steps % 65536 == 0 && progress && !progress(stage, 0))
            throw Cancelled();
    }

private:
    Progress progress;
    std::string_view stage;
    mutable std::size_t steps = 0;
};

} // namespace pallet
