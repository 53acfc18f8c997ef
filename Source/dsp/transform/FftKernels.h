#pragma once

#include <array>
#include <cstddef>

namespace pallet {

/// Roots of unity w = exp(-2πj/m) for every size m = 2^level up to a plan's own. Eight real parts are
/// followed by their eight imaginary parts, so that a pass reads one stream.
struct Twiddles {
    static constexpr std::size_t group = 8;
    static constexpr std::size_t levels = 25;
    static constexpr std::size_t matrixSize = 32;

    std::array<const float*, levels> radix2{}; ///< w^k for k < m/2
    std::array<const float*, levels> radix4{}; ///< w^k, w^2k and w^3k for k < m/4
    const float* leaf4 = nullptr;              ///< between the two halves of a 4 x 4 or an 8 x 8 leaf
    const float* leaf8 = nullptr;
    const float* forwardMatrix = nullptr; ///< the real transform of 32 points, and its inverse
    const float* inverseMatrix = nullptr;

    /// Where the real part of root k lies in a table with `rows` rows of eight to a group.
    static constexpr std::size_t index(std::size_t k, std::size_t rows) {
        return k / group * group * rows + k % group;
    }
};

/// One implementation of the transforms. Sizes are powers of two, and nothing is normalised.
struct FftKernels {
    using Complex = void (*)(float* re, float* im, std::size_t size, const Twiddles&);
    using Real = void (*)(float* data, std::size_t size, const Twiddles&);
    using Product = void (*)(const float* a, const float* b, float* out, std::size_t size);

    std::size_t lanes; ///< decides the order of the bins
    Complex forwardComplex, inverseComplex;
    Real forwardReal, inverseReal;
    Product multiply, multiplyAdd; ///< of two real transforms
};

const FftKernels& plainFftKernels();
const FftKernels& vectorFftKernels();

} // namespace pallet
