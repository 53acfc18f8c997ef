#pragma once

#include <cstddef>

namespace pallet {

struct StrongestPeak {
    std::ptrdiff_t index = -1; ///< -1 where no value is a positive peak
    float heightSquared = 0;
};

/// The analyser's inner loops.
struct PeakKernels {
    static constexpr std::size_t overrun = 9;

    /// Among x[0 .. count), the positive local maximum that `refinePeak` would make the highest.
    /// Reads from x[-1] to `overrun` values past the end.
    StrongestPeak (*strongestPeak)(const float* x, std::size_t count);
    float (*dot)(const float* a, const float* b, std::size_t count);
};

const PeakKernels& plainPeakKernels();
const PeakKernels& vectorPeakKernels();

} // namespace pallet
