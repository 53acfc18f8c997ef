#pragma once

#include "dsp/transform/FftKernels.h"

#include <cstdint>

namespace pallet {

/// The loops around the FFT that turn packed MDCT coefficients back into audio. Complex arrays hold `half`
/// real parts and then `half` imaginary parts.
struct LappedKernels {
    static constexpr std::size_t smallestVectorSize = 16;
    static constexpr std::size_t bandSize = 16;
    static constexpr std::size_t unpackOverrunBytes = 16;

    /// Bits a coefficient for a band's four-bit code. One bit could not hold a sign and a value.
    static constexpr unsigned widthOf(unsigned code) { return code == 0 ? 0 : code + 1; }

    const FftKernels& (*fft)();
    /// z[n] = (x[2n] + j x[N-1-2n]) * roots[n]
    void (*twistIn)(const float* x, const float* roots, float* z, std::size_t half);
    /// ordered[bins[slot]] = unordered[slot]
    void (*reorder)(const float* unordered, const std::uint32_t* bins, float* ordered, std::size_t size);
    /// With W = z * roots: x[2k] = Re W[k] and x[N-1-2k] = -Im W[k]
    void (*twistOut)(const float* z, const float* roots, float* x, std::size_t half);
    /// Mirrors this block's first half and the last block's second half, windows both and adds them.
    void (*unfold)(const float* current, const float* previous, const float* window, float* frames,
                   std::size_t half);
    /// Reads `bands` bands of two's-complement integers, lowest bit first, times `step`. `codes` has two
    /// bands to a byte. It may read `unpackOverrunBytes` past their end.
    void (*unpack)(const std::uint8_t* codes, const std::uint8_t* bits, float step, float* coefficients,
                   std::size_t bands);
    /// out = round(x * factor), saturated. The count is a multiple of 16.
    void (*narrow)(const float* x, float factor, std::int16_t* out, std::size_t count);
};

const LappedKernels& plainLappedKernels();
const LappedKernels& vectorLappedKernels();

} // namespace pallet
