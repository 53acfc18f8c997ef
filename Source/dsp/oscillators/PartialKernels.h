#pragma once

#include "dsp/oscillators/Turns.h"

#include <array>
#include <cstddef>

namespace pallet {

/// A few sinusoids in stereo for one stretch, over which each one's complex amplitude moves in a straight
/// line.
struct Oscillators {
    static constexpr std::size_t most = 16, frames = 64;
    using Amplitudes = std::array<std::array<Phasor, most>, 2>;

    Amplitudes from{}, to{};
    std::array<Phase, most> phases{}, paces{};
    std::size_t count = 0;
};

/// Measuring a pipe's partials, and sounding them.
struct PartialKernels {
    static constexpr std::size_t signalsAtOnce = 4, columnGroup = 16;

    /// out[s * columns + c] = the sum over n of signals[s][n] * basis[n * columns + c], for `signalsAtOnce`
    /// signals. `columns` is a multiple of `columnGroup`.
    void (*project)(const float* const* signals, const float* basis, std::size_t frames, std::size_t columns,
                    float* out);
    /// Writes the sum of Re(amplitude * exp(j phase)) for `Oscillators::frames` frames.
    void (*oscillate)(const Oscillators&, float* left, float* right);
};

const PartialKernels& plainPartialKernels();
const PartialKernels& vectorPartialKernels();

} // namespace pallet
