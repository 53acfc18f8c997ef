// The twin that explains and checks FirVector.cpp.

#include "dsp/filter/FirKernels.h"

namespace pallet {
namespace {

void addFiltered(const float* x, const float* taps, std::size_t tapCount, float* out, std::size_t frames) {
    for (std::size_t i = 0; i < frames; ++i)
        for (std::size_t k = 0; k < tapCount; ++k)
            out[i] += taps[k] * *(x + i - k);
}

} // namespace

const FirKernels& plainFirKernels() {
    static constexpr FirKernels kernels{addFiltered};
    return kernels;
}

} // namespace pallet
