#pragma once

#include "dsp/StereoOut.h"

#include <array>
#include <cstddef>

namespace pallet {

/// A first-order filter for two channels: `flat` times the signal, plus `treble` times what lies above its
/// pole.
struct Shelf {
    /// The gain is `low` far below `poleHz`, and `high` at the top of the band.
    static Shelf of(double poleHz, double rateHz, double low, double high);
    [[nodiscard]] double gainAt(double hz, double rateHz) const;

    float pole = 0, flat = 1, treble = 0;
    std::array<float, 2> bass{}; ///< the last frame of what lies below the pole
};

/// The buffers must have MixKernels::overrun spare floats after their end.
struct ShelfRun {
    Shelf* shelf;
    StereoOut signal;
    std::size_t frames;
    const float* trebles = nullptr; ///< a further factor on `treble` for each frame
    /// Without a mix, the signal is filtered in place. With one, it is added there at the gain, and left
    /// silent.
    StereoOut mix{};
    float gain = 1;
    const float* envelope = nullptr;
};

struct ShelfKernels {
    void (*filter)(const ShelfRun&);
};

const ShelfKernels& plainShelfKernels();
const ShelfKernels& vectorShelfKernels();

} // namespace pallet
