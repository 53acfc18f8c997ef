// The twin that explains and checks PeakVector.cpp.

#include "dsp/transform/Correlation.h"
#include "dsp/transform/PeakKernels.h"

namespace pallet {
namespace {

StrongestPeak strongestPeak(const float* x, std::size_t count) {
    StrongestPeak best;
    for (const float* at = x; at < x + count; ++at) {
        if (at[0] <= 0 || at[-1] > at[0] || at[1] > at[0])
            continue;
        const double height = refinePeak(at[-1], at[0], at[1]).height;
        if (height * height > best.heightSquared)
            best = {at - x, static_cast<float>(height * height)};
    }
    return best;
}

float dot(const float* a, const float* b, std::size_t count) {
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i)
        sum += double{a[i]} * b[i];
    return static_cast<float>(sum);
}

} // namespace

const PeakKernels& plainPeakKernels() {
    static constexpr PeakKernels kernels{strongestPeak, dot};
    return kernels;
}

} // namespace pallet
