// The twin that explains and checks LappedVector.cpp.

#include "dsp/transform/LappedKernels.h"

#include <algorithm>
#include <cmath>

namespace pallet {
namespace {

void twistIn(const float* x, const float* roots, float* z, std::size_t half) {
    for (std::size_t n = 0; n < half; ++n) {
        const float re = x[2 * n], im = x[2 * half - 1 - 2 * n];
        z[n] = re * roots[n] - im * roots[half + n];
        z[half + n] = re * roots[half + n] + im * roots[n];
    }
}

void reorder(const float* unordered, const std::uint32_t* bins, float* ordered, std::size_t size) {
    for (std::size_t slot = 0; slot < size; ++slot)
        ordered[bins[slot]] = unordered[slot];
}

void twistOut(const float* z, const float* roots, float* x, std::size_t half) {
    for (std::size_t k = 0; k < half; ++k) {
        x[2 * k] = z[k] * roots[k] - z[half + k] * roots[half + k];
        x[2 * half - 1 - 2 * k] = -(z[k] * roots[half + k] + z[half + k] * roots[k]);
    }
}

void unfold(const float* current, const float* previous, const float* window, float* frames,
            std::size_t half) {
    for (std::size_t n = 0; n < half; ++n) {
        const std::size_t mirror = 2 * half - 1 - n;
        frames[n] = window[n] * current[n] - window[mirror] * previous[half - 1 - n];
        frames[mirror] = -window[mirror] * current[n] - window[n] * previous[half - 1 - n];
    }
}

void unpack(const std::uint8_t* codes, const std::uint8_t* bits, float step, float* coefficients,
            std::size_t bands) {
    std::size_t position = 0;
    for (std::size_t i = 0; i < bands * LappedKernels::bandSize; ++i) {
        const std::size_t band = i / LappedKernels::bandSize;
        const unsigned width = LappedKernels::widthOf(codes[band / 2] >> (band % 2 * 4) & 15);
        int value = 0;
        for (unsigned bit = 0; bit < width; ++bit, ++position)
            if ((bits[position / 8] >> position % 8 & 1) != 0)
                value += bit + 1 == width ? -(1 << bit) : 1 << bit;
        coefficients[i] = static_cast<float>(value) * step;
    }
}

void narrow(const float* x, float factor, std::int16_t* out, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i)
        out[i] = static_cast<std::int16_t>(std::lrint(std::clamp(x[i] * factor, -32768.0f, 32767.0f)));
}

} // namespace

const LappedKernels& plainLappedKernels() {
    static constexpr LappedKernels kernels{plainFftKernels, twistIn, reorder, twistOut,
                                           unfold,          unpack,  narrow};
    return kernels;
}

} // namespace pallet
