#pragma once

#include <cstddef>

namespace pallet {

struct FirKernels {
    /// out[i] += the sum of taps[k] * x[i - k], for i below `frames`. Reads from x[1 - tapCount].
    void (*addFiltered)(const float* x, const float* taps, std::size_t tapCount, float* out,
                        std::size_t frames);
};

const FirKernels& plainFirKernels();
const FirKernels& vectorFirKernels();

} // namespace pallet
