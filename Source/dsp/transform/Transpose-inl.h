// What the vector kernels share. Highway compiles this once for each instruction set, hence the odd guard.
#if defined(PALLET_TRANSPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PALLET_TRANSPOSE_INL
#undef PALLET_TRANSPOSE_INL
#else
#define PALLET_TRANSPOSE_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET != HWY_SCALAR

/// Eight floats, or four on 128-bit processors. A 16-tap filter over 16-bit samples fills no more.
using Wide = hn::CappedTag<float, 8>;
inline constexpr std::size_t wideLanes = hn::MaxLanes(Wide());

/// The first, or the second, pair of lanes from each 128-bit block of `a` and then of `b`.
template <bool second, class D>
HWY_INLINE hn::Vec<D> interleavePairs(D d, hn::Vec<D> a, hn::Vec<D> b) {
    const hn::Repartition<std::uint64_t, D> pairs;
    const auto x = hn::BitCast(pairs, a), y = hn::BitCast(pairs, b);
    return hn::BitCast(d, second ? hn::InterleaveUpper(pairs, x, y) : hn::InterleaveLower(pairs, x, y));
}

/// Transposes as many rows as a vector has lanes.
template <class D>
HWY_INLINE void transpose(D d, hn::Vec<D>* rows) {
    constexpr std::size_t lanes = hn::MaxLanes(D());
    for (auto* r = rows; r < rows + lanes; r += 4) {
        const auto low01 = hn::InterleaveLower(d, r[0], r[1]), high01 = hn::InterleaveUpper(d, r[0], r[1]);
        const auto low23 = hn::InterleaveLower(d, r[2], r[3]), high23 = hn::InterleaveUpper(d, r[2], r[3]);
        r[0] = interleavePairs<false>(d, low01, low23), r[1] = interleavePairs<true>(d, low01, low23);
        r[2] = interleavePairs<false>(d, high01, high23), r[3] = interleavePairs<true>(d, high01, high23);
    }
    if constexpr (lanes == 8)
        for (std::size_t i = 0; i < 4; ++i) {
            const auto lower = hn::ConcatLowerLower(d, rows[i + 4], rows[i]);
            rows[i + 4] = hn::ConcatUpperUpper(d, rows[i + 4], rows[i]);
            rows[i] = lower;
        }
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
