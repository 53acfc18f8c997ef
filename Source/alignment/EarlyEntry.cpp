#include "alignment/EarlyEntry.h"

#include "alignment/ReleaseMap.h"

#include <algorithm>
#include <array>

namespace pallet {
namespace {

/// A fall in pitch shows first in the upper partials, which the fundamental would hide.
Channels brightened(Channels audio) {
    for (auto& channel : audio) {
        for (std::size_t i = channel.size() - 1; i > 0; --i)
            channel[i] -= 0.95f * channel[i - 1];
        channel[0] = 0;
    }
    return audio;
}

} // namespace

std::size_t measureEarlyEntry(const Channels& sustain, const Channels& release, std::size_t cueFrame,
                              std::size_t mostFrames, const SearchShape& shape) {
    constexpr std::size_t steps = 3;
    constexpr double goodDb = -16, nearlyDb = 1;
    // Some key-ups must enter a whole period after the start of the search, and the shortest fade is as long
    // again.
    const auto latest =
        static_cast<std::ptrdiff_t>(cueFrame) -
        static_cast<std::ptrdiff_t>(std::max(0.0, static_cast<double>(shape.reach) - shape.period));
    const Channels held = brightened(sustain);
    std::array<double, steps + 1> mismatches{};
    for (std::size_t step = 0; step <= steps; ++step) {
        const auto first = latest - static_cast<std::ptrdiff_t>(mostFrames * step / steps);
        const Channels piece = excerpt(release, first, first + static_cast<std::ptrdiff_t>(shape.reach));
        mismatches[step] = mismatchDb(findBestFit(held, brightened(piece)).correlation);
        if (mismatches[step] <= goodDb)
            return mostFrames * step / steps;
    }
    const double enoughDb = std::ranges::min(mismatches) + nearlyDb;
    const std::size_t step =
        std::ranges::find_if(mismatches, [&](double db) { return db <= enoughDb; }) - mismatches.begin();
    return mostFrames * step / steps;
}

} // namespace pallet
