// Stored audio into vectors.
#if defined(PALLET_PLANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PALLET_PLANES_INL
#undef PALLET_PLANES_INL
#else
#define PALLET_PLANES_INL
#endif

#include "dsp/mix/MixKernels.h"
#include "dsp/transform/Transpose-inl.h"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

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

    /// The processor does not see a stream in loads that overlap.
    HWY_INLINE void askAhead(Position position) const {
        constexpr std::size_t leadFrames = 192;
        hwy::Prefetch(samples + (position >> fractionBits) + leadFrames);
    }

    /// Partial sums of samples times taps.
    [[nodiscard]] HWY_INLINE hn::Vec<Sums> products(std::size_t frame, const std::int16_t* taps) const {
        if constexpr (format == SampleFormat::float32) {
            const auto weights = hn::PromoteTo(Words(), hn::Load(hn::Rebind<std::int16_t, Wide>(), taps));
            return hn::Mul(load(frame), hn::ConvertTo(Wide(), weights));
        } else {
            static_assert(format == SampleFormat::int16);
            return multiplyPairs(hn::LoadU(Shorts(), samples + frame), hn::Load(Shorts(), taps));
        }
    }

    static HWY_INLINE hn::Vec<Words> multiplyPairs(hn::Vec<Shorts> a, hn::Vec<Shorts> b) {
        auto second = hn::Zero(Words());
        const auto first = hn::ReorderWidenMulAccumulate(Words(), a, b, hn::Zero(Words()), second);
        return hn::RearrangeToOddPlusEven(first, second);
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

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
