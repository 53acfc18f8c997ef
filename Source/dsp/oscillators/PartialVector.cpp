#include "dsp/oscillators/PartialKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/oscillators/PartialVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const PartialKernels& partialKernels() {
    return plainPartialKernels();
}

#else

namespace hn = hwy::HWY_NAMESPACE;
using Widest = hn::CappedTag<float, PartialKernels::columnGroup>;
using Values = hn::Vec<Widest>;
constexpr std::size_t lanes = hn::MaxLanes(Widest());

/// The vectors run along the columns, so that no sum has to cross lanes.
template <std::size_t vectors>
HWY_INLINE void projectColumns(const float* const* signals, const float* basis, std::size_t frames,
                               std::size_t columns, float* out) {
    const Widest d;
    Values sums[PartialKernels::signalsAtOnce][vectors];
    for (auto& ofSignal : sums)
        for (auto& sum : ofSignal)
            sum = hn::Zero(d);
    for (std::size_t n = 0; n < frames; ++n, basis += columns)
        for (std::size_t signal = 0; signal < PartialKernels::signalsAtOnce; ++signal)
            for (std::size_t v = 0; v < vectors; ++v)
                sums[signal][v] = hn::MulAdd(hn::Set(d, signals[signal][n]), hn::LoadU(d, basis + v * lanes),
                                             sums[signal][v]);
    for (std::size_t signal = 0; signal < PartialKernels::signalsAtOnce; ++signal)
        for (std::size_t v = 0; v < vectors; ++v)
            hn::StoreU(sums[signal][v], d, out + signal * columns + v * lanes);
}

void project(const float* const* signals, const float* basis, std::size_t frames, std::size_t columns,
             float* out) {
    std::size_t column = 0;
    for (; column + 2 * lanes <= columns; column += 2 * lanes)
        projectColumns<2>(signals, basis + column, frames, columns, out + column);
    if (column < columns)
        projectColumns<1>(signals, basis + column, frames, columns, out + column);
}

HWY_INLINE Values sineWithinQuarter(Values x) {
    const Widest d;
    const auto square = hn::Mul(x, x);
    auto sum = hn::MulAdd(square, hn::Set(d, sineTerms[3]), hn::Set(d, sineTerms[2]));
    sum = hn::MulAdd(square, sum, hn::Set(d, sineTerms[1]));
    return hn::Mul(x, hn::MulAdd(square, sum, hn::Set(d, sineTerms[0])));
}

/// The vectors run along the frames, and each partial's carrier is turned on from one vector to the next.
void oscillate(const Oscillators& bank, float* left, float* right) {
    const Widest d;
    const hn::RebindToUnsigned<Widest> phases;
    constexpr std::size_t vectors = Oscillators::frames / lanes;
    std::array<Phasor, Oscillators::most> strides;
    for (std::size_t k = 0; k < Oscillators::most; ++k)
        strides[k] = Phasor::at(toTurns(bank.paces[k] * Phase{lanes}));
    Values sums[2][vectors], shares[vectors];
    for (std::size_t v = 0; v < vectors; ++v) {
        sums[0][v] = sums[1][v] = hn::Zero(d);
        shares[v] =
            hn::Mul(hn::Iota(d, static_cast<float>(v * lanes)), hn::Set(d, 1.0f / Oscillators::frames));
    }
    const auto quarterTurn = hn::Set(d, 0.25f);
    for (std::size_t k = 0; k < bank.count; ++k) {
        const auto phase = hn::Add(hn::Set(phases, bank.phases[k]),
                                   hn::Mul(hn::Iota(phases, 0), hn::Set(phases, bank.paces[k])));
        const auto turns =
            hn::Mul(hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<Widest>(), phase)), hn::Set(d, 0x1p-32f));
        const auto quarter = hn::Sub(quarterTurn, hn::Abs(turns));
        auto cosine = sineWithinQuarter(quarter);
        auto sine = sineWithinQuarter(hn::CopySign(hn::Sub(quarterTurn, hn::Abs(quarter)), turns));
        const auto strideRe = hn::Set(d, strides[k].re), strideIm = hn::Set(d, strides[k].im);
        for (std::size_t v = 0; v < vectors; ++v) {
            for (std::size_t side = 0; side < 2; ++side) {
                const Phasor from = bank.from[side][k], to = bank.to[side][k];
                const auto re = hn::MulAdd(shares[v], hn::Set(d, to.re - from.re), hn::Set(d, from.re));
                const auto im = hn::MulAdd(shares[v], hn::Set(d, to.im - from.im), hn::Set(d, from.im));
                sums[side][v] = hn::NegMulAdd(im, sine, hn::MulAdd(re, cosine, sums[side][v]));
            }
            const auto next = hn::NegMulAdd(sine, strideIm, hn::Mul(cosine, strideRe));
            sine = hn::MulAdd(cosine, strideIm, hn::Mul(sine, strideRe));
            cosine = next;
        }
    }
    for (std::size_t v = 0; v < vectors; ++v) {
        hn::StoreU(sums[0][v], d, left + v * lanes);
        hn::StoreU(sums[1][v], d, right + v * lanes);
    }
}

const PartialKernels& partialKernels() {
    static constexpr PartialKernels kernels{project, oscillate};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(partialKernels);

const PartialKernels& vectorPartialKernels() {
    return HWY_DYNAMIC_DISPATCH(partialKernels)();
}

} // namespace pallet
#endif
