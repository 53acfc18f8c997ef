#include "dsp/transform/PeakKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/transform/PeakVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/transform/Transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const PeakKernels& peakKernels() {
    return plainPeakKernels();
}

#else

StrongestPeak strongestPeak(const float* x, std::size_t count) {
    const Wide d;
    const auto zero = hn::Zero(d), end = hn::Set(d, static_cast<float>(count));
    auto index = hn::Iota(d, 0), bestIndex = zero, best = zero;
    for (std::size_t i = 0; i < count; i += wideLanes) {
        const auto before = hn::LoadU(d, x + i - 1), middle = hn::LoadU(d, x + i),
                   after = hn::LoadU(d, x + i + 1);
        // The cosine's height, without trigonometry: m² + (slope / sin ω)², where cos ω = sum / 2m.
        const auto twice = hn::Add(middle, middle), slope = hn::Sub(after, before);
        const auto sum = hn::Max(hn::Add(before, after), hn::Mul(twice, hn::Set(d, -0.9f)));
        const auto bend = hn::Max(hn::Mul(hn::Sub(twice, sum), hn::Add(twice, sum)), hn::Set(d, 1e-30f));
        const auto square = hn::Mul(middle, middle);
        const auto height = hn::MulAdd(square, hn::Div(hn::Mul(slope, slope), bend), square);
        const auto isPeak = hn::Ge(middle, hn::Max(zero, hn::Max(before, after)));
        const auto better = hn::And(hn::And(isPeak, hn::Lt(index, end)), hn::Gt(height, best));
        best = hn::IfThenElse(better, height, best);
        bestIndex = hn::IfThenElse(better, index, bestIndex);
        index = hn::Add(index, hn::Set(d, wideLanes));
    }
    const auto top = hn::MaxOfLanes(d, best);
    if (hn::GetLane(top) <= 0)
        return {};
    const auto first = hn::MinOfLanes(d, hn::IfThenElse(hn::Eq(best, top), bestIndex, end));
    return {static_cast<std::ptrdiff_t>(hn::GetLane(first)), hn::GetLane(top)};
}

float dot(const float* a, const float* b, std::size_t count) {
    const Wide d;
    hn::Vec<Wide> sums[4] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    std::size_t i = 0;
    while (i + 4 * wideLanes <= count)
        for (auto& sum : sums) {
            sum = hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), sum);
            i += wideLanes;
        }
    float total =
        hn::GetLane(hn::SumOfLanes(d, hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]))));
    for (; i < count; ++i)
        total += a[i] * b[i];
    return total;
}

const PeakKernels& peakKernels() {
    static constexpr PeakKernels kernels{strongestPeak, dot};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(peakKernels);

const PeakKernels& vectorPeakKernels() {
    return HWY_DYNAMIC_DISPATCH(peakKernels)();
}

} // namespace pallet
#endif
