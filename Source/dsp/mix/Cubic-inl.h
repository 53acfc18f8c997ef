// The short way for audio without treble.
#if defined(PALLET_CUBIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PALLET_CUBIC_INL
#undef PALLET_CUBIC_INL
#else
#define PALLET_CUBIC_INL
#endif

#include "dsp/mix/Planes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

/// Reads smooth audio through a cubic. Here the vectors run along the frames: each block of four shuffles its
/// samples out of one load, into the upper bytes of its lanes.
template <bool stereo>
struct Cubic {
    using Bytes = hn::Repartition<std::uint8_t, Wide>;
    using Source = Channel<SampleFormat::int16>;

    const Source left, right;
    const Position step;
    Position position;
    // Fractions count from -1/2, as signed numbers. A lane is one sample further on where its own has
    // wrapped.
    hn::Vec<Words> fractions, wraps, places;

    HWY_INLINE explicit Cubic(const MixRun& run)
        : left(*run.audio, 0, 1), right(*run.audio, 1, 1), step(run.step), position(run.position) {
        constexpr Position half = oneFrame / 2;
        HWY_ALIGN std::array<std::array<std::int32_t, wideLanes>, 3> lanes{};
        for (std::size_t lane = 0; lane < wideLanes; ++lane) {
            lanes[0][lane] = static_cast<std::int32_t>(position + lane * step - half);
            lanes[1][lane] = static_cast<std::int32_t>(lane % 4 * step - half);
            lanes[2][lane] = static_cast<std::int32_t>(lane % 4 * step >> fractionBits);
        }
        fractions = hn::Load(Words(), lanes[0].data());
        wraps = hn::Load(Words(), lanes[1].data());
        places = hn::Load(Words(), lanes[2].data());
    }

    [[nodiscard]] static HWY_INLINE float scale(const MixRun& /*run*/) { return 1.0f / 65536; }

    [[nodiscard]] HWY_INLINE hn::Vec<Bytes> window(const std::int16_t* plane) const {
        const auto block = [&](Position at) {
            return reinterpret_cast<const std::uint8_t*>(plane + (at >> fractionBits));
        };
        if constexpr (wideLanes == 4)
            return hn::LoadU(Bytes(), block(position));
        else
            return hn::Combine(Bytes(), hn::LoadU(hn::Half<Bytes>(), block(position + 4 * step)),
                               hn::LoadU(hn::Half<Bytes>(), block(position)));
    }

    [[nodiscard]] HWY_INLINE Floats sum(const Source& source, hn::Vec<Words> first,
                                        const Floats* weights) const {
        const Words d;
        const auto upper = window(source.samples);
        const auto pairs = hn::Add(hn::ShiftLeft<17>(first), hn::ShiftLeft<25>(first));
        const auto tap = [&](int index) HWY_ATTR {
            return hn::ConvertTo(
                Wide(),
                hn::TableLookupBytesOr0(upper, hn::Add(pairs, hn::Set(d, 0x01008080 + index * 0x02020000))));
        };
        return hn::MulAdd(
            tap(3), weights[3],
            hn::MulAdd(tap(2), weights[2], hn::MulAdd(tap(1), weights[1], hn::Mul(tap(0), weights[0]))));
    }

    template <bool partial>
    HWY_INLINE Stereo<Floats> next() {
        const Wide d;
        left.askAhead(position);
        if constexpr (stereo)
            right.askAhead(position);
        const auto first = hn::Sub(places, hn::VecFromMask(Words(), hn::Lt(fractions, wraps)));
        const auto x = hn::Mul(hn::ConvertTo(d, fractions), hn::Set(d, 0x1p-32f)), square = hn::Mul(x, x);
        const auto line = [&](float slope, float base)
                              HWY_ATTR { return hn::MulAdd(square, hn::Set(d, slope), hn::Set(d, base)); };
        const auto inner = line(-0.25f, 9.0f / 16), innerTilt = line(-0.5f, 9.0f / 8);
        const auto outer = line(0.25f, -1.0f / 16), outerTilt = line(-1.0f / 6, 1.0f / 24);
        const Floats weights[]{hn::MulAdd(x, outerTilt, outer),
                               hn::NegMulAdd(x, innerTilt, inner), // NOLINT(modernize-avoid-c-arrays)
                               hn::MulAdd(x, innerTilt, inner), hn::NegMulAdd(x, outerTilt, outer)};
        const auto one = sum(left, first, weights), other = stereo ? sum(right, first, weights) : one;
        position += wideLanes * step;
        fractions = hn::Add(fractions, hn::Set(Words(), static_cast<std::int32_t>(wideLanes * step)));
        return {one, other};
    }
};

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
