#include "dsp/transform/LappedKernels.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/transform/LappedVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/transform/Transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const LappedKernels& lappedKernels() {
    return plainLappedKernels();
}

#else

/// The vector that ends at `end`, last lane first.
HWY_INLINE hn::Vec<Wide> loadBackwards(const float* end) {
    return hn::Reverse(Wide(), hn::LoadU(Wide(), end - wideLanes));
}

// The two twists work from both ends at once, since each pair of frames feeds one point from either end.
void twistIn(const float* HWY_RESTRICT x, const float* roots, float* HWY_RESTRICT z, std::size_t half) {
    const Wide d;
    for (std::size_t front = 0; front < half / 2; front += wideLanes) {
        const std::size_t at[2] = {front, half - wideLanes - front};
        hn::Vec<Wide> even[2], odd[2];
        for (int end = 0; end < 2; ++end)
            hn::LoadInterleaved2(d, x + 2 * at[end], even[end], odd[end]);
        for (int end = 0; end < 2; ++end) {
            const auto re = even[end], im = hn::Reverse(d, odd[1 - end]);
            const auto c = hn::LoadU(d, roots + at[end]), s = hn::LoadU(d, roots + half + at[end]);
            hn::StoreU(hn::NegMulAdd(im, s, hn::Mul(re, c)), d, z + at[end]);
            hn::StoreU(hn::MulAdd(re, s, hn::Mul(im, c)), d, z + half + at[end]);
        }
    }
}

void twistOut(const float* HWY_RESTRICT z, const float* roots, float* HWY_RESTRICT x, std::size_t half) {
    const Wide d;
    for (std::size_t front = 0; front < half / 2; front += wideLanes) {
        const std::size_t at[2] = {front, half - wideLanes - front};
        hn::Vec<Wide> even[2], odd[2];
        for (int end = 0; end < 2; ++end) {
            const auto re = hn::LoadU(d, z + at[end]), im = hn::LoadU(d, z + half + at[end]);
            const auto c = hn::LoadU(d, roots + at[end]), s = hn::LoadU(d, roots + half + at[end]);
            even[end] = hn::NegMulAdd(im, s, hn::Mul(re, c));
            odd[1 - end] = hn::Reverse(d, hn::NegMulSub(re, s, hn::Mul(im, c)));
        }
        for (int end = 0; end < 2; ++end)
            hn::StoreInterleaved2(even[end], odd[end], d, x + 2 * at[end]);
    }
}

/// Slots one lane-th of the array apart hold neighbouring bins, so a transposition makes whole vectors of
/// them.
void reorder(const float* HWY_RESTRICT unordered, const std::uint32_t* bins, float* HWY_RESTRICT ordered,
             std::size_t size) {
    if (size < wideLanes * wideLanes * wideLanes)
        return plainLappedKernels().reorder(unordered, bins, ordered, size);
    constexpr std::size_t reversed[8] = {0, 4, 2, 6, 1, 5, 3, 7};
    const std::size_t stride = size / wideLanes;
    for (std::size_t slot = 0; slot < stride; slot += wideLanes) {
        hn::Vec<Wide> rows[wideLanes];
        for (std::size_t i = 0; i < wideLanes; ++i)
            rows[i] = hn::LoadU(Wide(), unordered + slot + reversed[i] * wideLanes / 8 * stride);
        transpose(Wide(), rows);
        for (std::size_t i = 0; i < wideLanes; ++i)
            hn::StoreU(rows[i], Wide(), ordered + bins[slot + i]);
    }
}

void unfold(const float* current, const float* previous, const float* window, float* HWY_RESTRICT frames,
            std::size_t half) {
    const Wide d;
    for (std::size_t n = 0; n < half; n += wideLanes) {
        const auto now = hn::LoadU(d, current + n), before = loadBackwards(previous + half - n);
        const auto outer = hn::LoadU(d, window + n), inner = loadBackwards(window + 2 * half - n);
        hn::StoreU(hn::NegMulAdd(inner, before, hn::Mul(outer, now)), d, frames + n);
        hn::StoreU(hn::Reverse(d, hn::NegMulSub(inner, now, hn::Mul(outer, before))), d,
                   frames + 2 * half - wideLanes - n);
    }
}

/// Eight integers of w bits fill w bytes. A byte shuffle brings each into its own lane, a shift puts its sign
/// at the top, and a mask clears what lies below it: no branch depends on the width.
struct alignas(32) Unpacking {
    std::array<std::uint8_t, 32> bytes;
    std::array<std::uint32_t, 8> shifts, masks;
};

inline constexpr auto unpackings = [] {
    std::array<Unpacking, 16> all{};
    for (unsigned code = 1; code < 16; ++code)
        for (unsigned lane = 0, width = LappedKernels::widthOf(code); lane < 8; ++lane) {
            for (unsigned byte = 0; byte < 4; ++byte)
                all[code].bytes[4 * lane + byte] =
                    static_cast<std::uint8_t>(HWY_MIN(15, lane * width / 8 + byte));
            all[code].shifts[lane] = 32 - width - lane * width % 8;
            all[code].masks[lane] = ~0U << (32 - width);
        }
    return all;
}();

void unpack(const std::uint8_t* codes, const std::uint8_t* bits, float step, float* HWY_RESTRICT coefficients,
            std::size_t bands) {
    const Wide d;
    const hn::RebindToUnsigned<Wide> words;
    const hn::Repartition<std::uint8_t, Wide> bytes;
    float scales[16];
    for (unsigned code = 0; code < 16; ++code)
        scales[code] = step * static_cast<float>(1 << LappedKernels::widthOf(code)) * 0x1p-32f;
    for (std::size_t band = 0; band < bands; ++band) {
        const unsigned code = codes[band / 2] >> (band % 2 * 4) & 15;
        const auto& how = unpackings[code];
        for (std::size_t eight = 0; eight < LappedKernels::bandSize; eight += 8) {
            const auto packed = hn::LoadDup128(bytes, bits);
            for (std::size_t lane = 0; lane < 8; lane += wideLanes, coefficients += wideLanes) {
                const auto spread = hn::TableLookupBytes(packed, hn::Load(bytes, &how.bytes[4 * lane]));
                const auto raised =
                    hn::And(hn::Shl(hn::BitCast(words, spread), hn::Load(words, &how.shifts[lane])),
                            hn::Load(words, &how.masks[lane]));
                const auto value = hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<Wide>(), raised));
                hn::StoreU(hn::Mul(value, hn::Set(d, scales[code])), d, coefficients);
            }
            bits += LappedKernels::widthOf(code);
        }
    }
}

void narrow(const float* x, float factor, std::int16_t* HWY_RESTRICT out, std::size_t count) {
    const hn::Rebind<std::int16_t, Wide> shorts;
    for (std::size_t i = 0; i < count; i += wideLanes) {
        const auto scaled = hn::Mul(hn::LoadU(Wide(), x + i), hn::Set(Wide(), factor));
        hn::StoreU(hn::DemoteTo(shorts, hn::NearestInt(scaled)), shorts, out + i);
    }
}

const LappedKernels& lappedKernels() {
    static constexpr LappedKernels kernels{vectorFftKernels, twistIn, reorder, twistOut,
                                           unfold,           unpack,  narrow};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(lappedKernels);

const LappedKernels& vectorLappedKernels() {
    return HWY_DYNAMIC_DISPATCH(lappedKernels)();
}

} // namespace pallet
#endif
