#pragma once

#include "alignment/Analyser.h"

#include <array>

namespace pallet {

/// The older way into a release, kept for comparison: the value and slope of two frames pick a class, and
/// each class remembers the earliest frame of the release's first 50 ms that fell into it.
struct SlopeTable {
    static constexpr int valueClasses = 32;

    std::array<std::array<std::uint16_t, valueClasses>, 2> offsets{}; ///< falling, then rising
    float peak = 0; ///< 0 where the release is to start at its first frame

    static SlopeTable build(const HeldSound& held, const JoinTarget& target);

    /// Takes two consecutive frames, channels averaged. Fit for the audio thread.
    [[nodiscard]] std::size_t lookup(float previous, float current) const;
};

} // namespace pallet
