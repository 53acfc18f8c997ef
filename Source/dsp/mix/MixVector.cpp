// The voice kernels: a reader from mix/ for each way of playing, and the loop that adds it to the mix.

#include "dsp/mix/MixKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/mix/MixVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/mix/Cubic-inl.h"
#include "dsp/mix/Sinc-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const MixKernels& mixKernels() {
    return plainMixKernels();
}

#else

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

/// Each sample meets some thirty taps, so it is made a float once, a stretch at a time.
template <SampleFormat format, bool stereo>
HWY_NOINLINE void mixPrecisely(MixRun run) {
    constexpr std::size_t stretch = 512, room = stretch + 2 * SampleView::guardFrames;
    HWY_ALIGN std::array<std::array<float, room>, 2> floats; // NOLINT(cppcoreguidelines-pro-type-member-init)
    const SampleView& stored = *run.audio;
    const int back = run.filter->taps / 2 - 1;
    const SampleView view{.planes = {&floats[0][back], &floats[stereo ? 1 : 0][back]},
                          .scale = stored.scale * Copier<format, stereo>::scale(run),
                          .format = SampleFormat::float32,
                          .stereo = stereo};
    while (run.frames > 0) {
        MixRun part = run;
        part.audio = &view;
        part.position %= oneFrame;
        const Position fastest = run.step + HWY_MAX(run.bend, 0) * run.frames;
        part.frames = HWY_MIN(run.frames, stretch * oneFrame / fastest + 1);
        const std::size_t count = part.positionAfter(part.frames - 1) / oneFrame + run.filter->taps;
        for (int side = 0; side < (stereo ? 2 : 1); ++side)
            for (std::size_t i = 0; i < count; i += wideLanes)
                hn::StoreU(Channel<format>(stored, side, back).load(run.position / oneFrame + i), Wide(),
                           &floats[side][i]);
        mixFrom<PreciseResampler<stereo>>(part);
        run.position = run.positionAfter(part.frames);
        run.step += static_cast<Position>(run.bend) * part.frames;
        run.envelope += run.envelope != nullptr ? part.frames : 0;
        run.left += part.frames;
        run.right += part.frames;
        run.frames -= part.frames;
    }
}

template <SampleFormat format, bool stereo>
HWY_INLINE void mixChannels(const MixRun& run) {
    constexpr int usual = SincFilter::tapGroup;
    if (run.direct())
        return mixFrom<Copier<format, stereo>>(run);
    if (run.filter->precise())
        return mixPrecisely<format, stereo>(run);
    if constexpr (format == SampleFormat::float32) {
        mixFrom<Resampler<format, stereo, 0>>(run);
    } else {
        constexpr auto upper = SampleFormat::int16;
        if (run.cubic())
            return mixFrom<Cubic<stereo>>(run);
        const bool finest = run.filter->phaseBits == SincFilter::finestPhaseBits;
        if (finest && run.filter->taps == usual)
            return run.bend == 0 ? mixFrom<Resampler<upper, stereo, usual>>(run)
                                 : mixFrom<Resampler<upper, stereo, usual, true>>(run);
        if (finest && run.filter->taps == 2 * usual)
            return run.bend == 0 ? mixFrom<Resampler<upper, stereo, 2 * usual>>(run)
                                 : mixFrom<Resampler<upper, stereo, 2 * usual, true>>(run);
        mixFrom<Resampler<upper, stereo, 0>>(run);
    }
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
