// Every output frame has its own row of taps, so the vectors run along the taps: one multiply-add filters 16
// samples, and the partial sums of a vector's worth of frames are then folded together.
#if defined(PALLET_SINC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PALLET_SINC_INL
#undef PALLET_SINC_INL
#else
#define PALLET_SINC_INL
#endif

#include "dsp/mix/Planes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

/// Halves the partial sums of `frames` frames, of which `a` has the first half and `b` the second, so that
/// they fit one vector. After as many folds as a vector needs, lane i is the whole sum of frame i.
template <std::size_t frames, class D>
HWY_INLINE hn::Vec<D> fold(D d, hn::Vec<D> a, hn::Vec<D> b) {
    if constexpr (frames == 2)
        return hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b));
    else if constexpr (frames == 4)
        return hn::Add(interleavePairs<false>(d, a, b), interleavePairs<true>(d, a, b));
    else
        return hn::Add(hn::ConcatUpperLower(d, b, a), hn::ConcatLowerUpper(d, b, a));
}

/// Reads filtered frames. With `knownTaps` the filter is one of the two usual ones, whose shape the compiler
/// then knows. Unless it `bends`, the step is steady.
template <SampleFormat format, bool stereo, int knownTaps, bool bends = knownTaps == 0>
struct Resampler {
    using Source = Channel<format>;
    using Sums = typename Source::Sums;

    const int taps, droppedBits;
    const Source left, right;
    const std::int16_t* rows;
    const Position bend;
    Position step, position;
    const Position last;

    HWY_INLINE explicit Resampler(const MixRun& run)
        : taps(knownTaps > 0 ? knownTaps : run.filter->taps),
          droppedBits(fractionBits - (knownTaps > 0 ? SincFilter::finestPhaseBits : run.filter->phaseBits)),
          left(*run.audio, 0, taps / 2 - 1), right(*run.audio, 1, taps / 2 - 1),
          rows(run.filter->rows.data()), bend(static_cast<Position>(run.bend)), step(run.step),
          position(run.position + (Position{1} << (droppedBits - 1))),
          last(position + run.positionAfter(run.frames - 1) - run.position) {}

    [[nodiscard]] static HWY_INLINE float scale(const MixRun& run) { return 1 / run.filter->unity; }

    template <std::size_t frames, bool partial>
    HWY_INLINE Stereo<hn::Vec<Sums>> sums() {
        if constexpr (frames > 1) {
            const auto a = sums<frames / 2, partial>();
            const auto b = sums<frames / 2, partial>();
            return {fold<frames>(Sums(), a.left, b.left), fold<frames>(Sums(), a.right, b.right)};
        } else {
            const Position at = partial ? HWY_MIN(position, last) : position; // never read past the run
            position += step;
            if constexpr (bends)
                step += bend;
            const std::size_t frame = at >> fractionBits;
            const std::int16_t* row =
                rows + std::size_t{static_cast<std::uint32_t>(at) >> droppedBits} * taps;
            Stereo<hn::Vec<Sums>> total{left.products(frame, row), right.products(frame, row)};
            for (int tap = Source::tapsAtOnce; tap < taps; tap += Source::tapsAtOnce)
                total = {hn::Add(total.left, left.products(frame + tap, row + tap)),
                         hn::Add(total.right, right.products(frame + tap, row + tap))};
            return total;
        }
    }

    template <bool partial>
    HWY_INLINE Stereo<Floats> next() {
        left.askAhead(position);
        if constexpr (stereo)
            right.askAhead(position);
        const auto total = sums<wideLanes, partial>();
        if constexpr (format == SampleFormat::float32)
            return {total.left, stereo ? total.right : total.left};
        else
            return {hn::ConvertTo(Wide(), total.left),
                    hn::ConvertTo(Wide(), stereo ? total.right : total.left)};
    }
};

/// Reads frames through a filter of high quality, from a view of floats.
template <bool stereo>
struct PreciseResampler {
    const std::size_t taps;
    const int phaseBits;
    const Channel<SampleFormat::float32> left, right;
    const float* rows;
    const Position bend, last;
    Position step, position;

    HWY_INLINE explicit PreciseResampler(const MixRun& run)
        : taps(run.filter->taps), phaseBits(run.filter->phaseBits),
          left(*run.audio, 0, run.filter->taps / 2 - 1), right(*run.audio, 1, run.filter->taps / 2 - 1),
          rows(run.filter->preciseRows.data()), bend(static_cast<Position>(run.bend)),
          last(run.positionAfter(run.frames - 1)), step(run.step), position(run.position) {}

    [[nodiscard]] static HWY_INLINE float scale(const MixRun& /*run*/) { return 1; }

    template <std::size_t frames>
    HWY_INLINE Stereo<Floats> sums() {
        const Wide d;
        if constexpr (frames > 1) {
            const auto a = sums<frames / 2>();
            const auto b = sums<frames / 2>();
            return {fold<frames>(d, a.left, b.left), fold<frames>(d, a.right, b.right)};
        } else {
            const Position at = HWY_MIN(position, last), phase = at % oneFrame << phaseBits;
            position += step;
            step += bend;
            const float* row = rows + (phase >> fractionBits) * taps;
            const auto between = hn::Set(d, static_cast<float>(static_cast<std::uint32_t>(phase)) * 0x1p-32f);
            Stereo<Floats> total{hn::Zero(d), hn::Zero(d)};
            for (std::size_t tap = 0, frame = at >> fractionBits; tap < taps; tap += wideLanes) {
                const auto before = hn::Load(d, row + tap);
                const auto weights =
                    hn::MulAdd(hn::Sub(hn::Load(d, row + taps + tap), before), between, before);
                total.left = hn::MulAdd(left.load(frame + tap), weights, total.left);
                if constexpr (stereo)
                    total.right = hn::MulAdd(right.load(frame + tap), weights, total.right);
            }
            return total;
        }
    }

    template <bool partial>
    HWY_INLINE Stereo<Floats> next() {
        const auto total = sums<wideLanes>();
        return {total.left, stereo ? total.right : total.left};
    }
};

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
