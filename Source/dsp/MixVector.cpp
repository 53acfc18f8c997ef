// The voice kernels. Every output frame has its own row of taps, so the vectors run along the taps: one
// multiply-add filters 16 samples, and the partial sums of a vector's worth of frames are then folded
// together.

#include "dsp/MixKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/MixVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/Transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const MixKernels& mixKernels() {
    return plainMixKernels();
}

#else

using Floats = hn::Vec<Wide>;
using Words = hn::RebindToSigned<Wide>;
using Shorts = hn::Repartition<std::int16_t, Wide>;

template <class V>
struct Stereo {
    V left, right;
};

/// One channel's planes, moved back so that a frame's index finds its first tap.
template <SampleFormat format>
struct Channel {
    using Sample = std::conditional_t<format == SampleFormat::float32, float, std::int16_t>;
    using Sums = std::conditional_t<format == SampleFormat::float32, Wide, Words>;
    static constexpr int tapsAtOnce = format == SampleFormat::float32 ? wideLanes : 2 * wideLanes;

    const Sample* samples;
    const std::uint8_t* lowBytes = nullptr;

    HWY_INLINE Channel(const SampleView& audio, int channel, int back)
        : samples(static_cast<const Sample*>(audio.planes[channel]) - back) {
        if constexpr (format == SampleFormat::int24)
            lowBytes = audio.lowBytes[channel] - back;
    }

    [[nodiscard]] HWY_INLINE Floats load(std::size_t frame) const {
        if constexpr (format == SampleFormat::float32) {
            return hn::LoadU(Wide(), samples + frame);
        } else {
            auto words = hn::PromoteTo(Words(), hn::LoadU(hn::Rebind<std::int16_t, Wide>(), samples + frame));
            if constexpr (format == SampleFormat::int24)
                words = hn::Or(
                    hn::ShiftLeft<8>(words),
                    hn::PromoteTo(Words(), hn::LoadU(hn::Rebind<std::uint8_t, Wide>(), lowBytes + frame)));
            return hn::ConvertTo(Wide(), words);
        }
    }

    /// Partial sums of samples times taps.
    [[nodiscard]] HWY_INLINE hn::Vec<Sums> products(std::size_t frame, const std::int16_t* taps) const {
        if constexpr (format == SampleFormat::float32) {
            const auto weights = hn::PromoteTo(Words(), hn::Load(hn::Rebind<std::int16_t, Wide>(), taps));
            return hn::Mul(load(frame), hn::ConvertTo(Wide(), weights));
        } else {
            const auto weights = hn::Load(Shorts(), taps);
            const auto upper = multiplyPairs(hn::LoadU(Shorts(), samples + frame), weights);
            if constexpr (format == SampleFormat::int16)
                return upper;
            const auto lower =
                hn::PromoteTo(Shorts(), hn::LoadU(hn::Rebind<std::uint8_t, Shorts>(), lowBytes + frame));
            return hn::Add(upper, hn::ShiftRight<8>(multiplyPairs(lower, weights)));
        }
    }

    static HWY_INLINE hn::Vec<Words> multiplyPairs(hn::Vec<Shorts> a, hn::Vec<Shorts> b) {
        auto second = hn::Zero(Words());
        const auto first = hn::ReorderWidenMulAccumulate(Words(), a, b, hn::Zero(Words()), second);
        return hn::RearrangeToOddPlusEven(first, second);
    }
};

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

/// Reads filtered frames. With `shortest` the filter is the usual one, whose shape the compiler then knows,
/// and the step is steady.
template <SampleFormat format, bool stereo, bool shortest>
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
        : taps(shortest ? SincFilter::tapGroup : run.filter->taps),
          droppedBits(fractionBits - (shortest ? SincFilter::finestPhaseBits : run.filter->phaseBits)),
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
            if constexpr (!shortest)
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
        const auto total = sums<wideLanes, partial>();
        if constexpr (format == SampleFormat::float32)
            return {total.left, stereo ? total.right : total.left};
        else
            return {hn::ConvertTo(Wide(), total.left),
                    hn::ConvertTo(Wide(), stereo ? total.right : total.left)};
    }
};

/// Reads frames as they are.
template <SampleFormat format, bool stereo>
struct Copier {
    const Channel<format> left, right;
    std::size_t frame;

    HWY_INLINE explicit Copier(const MixRun& run)
        : left(*run.audio, 0, 0), right(*run.audio, 1, 0), frame(run.position >> fractionBits) {}

    [[nodiscard]] static HWY_INLINE float scale(const MixRun& /*run*/) {
        return format == SampleFormat::int24 ? 1.0f / 256 : 1.0f;
    }

    template <bool partial>
    HWY_INLINE Stereo<Floats> next() {
        const Stereo<Floats> frames{left.load(frame), (stereo ? right : left).load(frame)};
        frame += wideLanes;
        return frames;
    }
};

HWY_INLINE void accumulate(Stereo<Floats> frames, Floats gain, float* left, float* right) {
    hn::StoreU(hn::MulAdd(frames.left, gain, hn::LoadU(Wide(), left)), Wide(), left);
    hn::StoreU(hn::MulAdd(frames.right, gain, hn::LoadU(Wide(), right)), Wide(), right);
}

template <class Reader>
HWY_NOINLINE void mixFrom(const MixRun& run) {
    const Wide d;
    Reader reader(run);
    const auto level = hn::Set(d, run.gain * run.audio->scale * Reader::scale(run));
    const float* envelope = run.envelope;
    float *left = run.left, *right = run.right;
    const std::size_t spare = run.frames % wideLanes, whole = run.frames - spare;
    for (std::size_t i = 0; i < whole; i += wideLanes) {
        const auto gain = envelope != nullptr ? hn::Mul(level, hn::LoadU(d, envelope + i)) : level;
        accumulate(reader.template next<false>(), gain, left + i, right + i);
    }
    if (spare > 0) {
        const auto gain = envelope != nullptr ? hn::Mul(level, hn::LoadU(d, envelope + whole)) : level;
        accumulate(reader.template next<true>(), hn::IfThenElseZero(hn::FirstN(d, spare), gain), left + whole,
                   right + whole);
    }
}

template <SampleFormat format, bool stereo>
HWY_INLINE void mixChannels(const MixRun& run) {
    if (run.direct())
        mixFrom<Copier<format, stereo>>(run);
    else if (format != SampleFormat::float32 && run.bend == 0 && run.filter->taps == SincFilter::tapGroup &&
             run.filter->phaseBits == SincFilter::finestPhaseBits)
        mixFrom<Resampler<format, stereo, format != SampleFormat::float32>>(run);
    else
        mixFrom<Resampler<format, stereo, false>>(run);
}

template <SampleFormat format>
HWY_INLINE void mixFormat(const MixRun& run) {
    run.audio->stereo ? mixChannels<format, true>(run) : mixChannels<format, false>(run);
}

void mix(const MixRun& run) {
    switch (run.audio->format) {
    case SampleFormat::int16: return mixFormat<SampleFormat::int16>(run);
    case SampleFormat::int24: return mixFormat<SampleFormat::int24>(run);
    case SampleFormat::float32: return mixFormat<SampleFormat::float32>(run);
    }
}

void shapeFade(const Fade& fade, bool rising, bool combine, float* envelope, std::size_t frames) {
    const hn::CappedTag<float, MixKernels::overrun> d;
    constexpr std::size_t lanes = hn::MaxLanes(d);
    const auto half = hn::Set(d, 0.5f), one = hn::Set(d, 1);
    const auto pace = hn::Set(d, 1 / static_cast<float>(fade.frames)), side = hn::Set(d, rising ? 1 : -1);
    const auto unlike = hn::Set(d, 2 * (1 - fade.correlation));
    // Whole frame numbers are exact in a float, so a gain does not depend on where the block began.
    auto frame = hn::Iota(d, static_cast<float>(fade.elapsed));
    for (std::size_t i = 0; i < frames; i += lanes, frame = hn::Add(frame, hn::Set(d, lanes))) {
        const auto x = hn::Mul(side, hn::Min(hn::MulSub(frame, pace, half), half)), square = hn::Mul(x, x);
        auto sine = hn::MulAdd(square, hn::Set(d, -0.27731810f), hn::Set(d, 1.27103451f)); // sin(πx) / 2x
        sine = hn::MulAdd(square, sine, hn::Set(d, -2.58357140f));
        sine = hn::MulAdd(square, sine, hn::Set(d, 1.57079101f));
        const auto own = hn::MulAdd(x, sine, half);
        auto gain = own;
        if (fade.correlation < 1)
            gain = hn::Div(own, hn::Sqrt(hn::NegMulAdd(hn::NegMulAdd(own, own, own), unlike, one)));
        hn::StoreU(combine ? hn::Mul(gain, hn::LoadU(d, envelope + i)) : gain, d, envelope + i);
    }
}

const MixKernels& mixKernels() {
    static constexpr MixKernels kernels{mix, shapeFade};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(mixKernels);

const MixKernels& vectorMixKernels() {
    return HWY_DYNAMIC_DISPATCH(mixKernels)();
}

} // namespace pallet
#endif
