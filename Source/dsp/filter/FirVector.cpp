#include "dsp/filter/FirKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/filter/FirVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/transform/Transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const FirKernels& firKernels() {
    return plainFirKernels();
}

#else

/// Takes as many frames as fill whole groups of `vectors`, and returns how many those were.
template <std::size_t vectors>
HWY_INLINE std::size_t addGroups(const float* x, const float* taps, std::size_t tapCount, float* out,
                                 std::size_t frames) {
    const Wide d;
    std::size_t i = 0;
    for (; i + vectors * wideLanes <= frames; i += vectors * wideLanes) {
        hn::Vec<Wide> sums[vectors];
        for (std::size_t v = 0; v < vectors; ++v)
            sums[v] = hn::LoadU(d, out + i + v * wideLanes);
        for (std::size_t k = 0; k < tapCount; ++k)
            for (std::size_t v = 0; v < vectors; ++v)
                sums[v] = hn::MulAdd(hn::Set(d, taps[k]), hn::LoadU(d, x + i + v * wideLanes - k), sums[v]);
        for (std::size_t v = 0; v < vectors; ++v)
            hn::StoreU(sums[v], d, out + i + v * wideLanes);
    }
    return i;
}

void addFiltered(const float* x, const float* taps, std::size_t tapCount, float* out, std::size_t frames) {
    std::size_t done = addGroups<8>(x, taps, tapCount, out, frames);
    done += addGroups<1>(x + done, taps, tapCount, out + done, frames - done);
    plainFirKernels().addFiltered(x + done, taps, tapCount, out + done, frames - done);
}

const FirKernels& firKernels() {
    static constexpr FirKernels kernels{addFiltered};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(firKernels);

const FirKernels& vectorFirKernels() {
    return HWY_DYNAMIC_DISPATCH(firKernels)();
}

} // namespace pallet
#endif
