#pragma once

#include "dsp/transform/FftKernels.h"

#include <cstdint>
#include <span>
#include <vector>

namespace pallet {

/// A complex FFT in place on separate real and imaginary arrays. The bins come out unordered, and the inverse
/// takes them so; forward then inverse multiplies by the size. Immutable, so threads can share one.
class ComplexFft {
public:
    explicit ComplexFft(std::size_t points, const FftKernels& implementation = vectorFftKernels());

    [[nodiscard]] std::size_t size() const { return length; }
    void forward(float* re, float* im) const { kernels->forwardComplex(re, im, length, twiddles); }
    void inverse(float* re, float* im) const { kernels->inverseComplex(re, im, length, twiddles); }

    /// The bin that each slot holds after `forward`.
    [[nodiscard]] std::vector<std::uint32_t> binOrder() const;

private:
    std::size_t length;
    const FftKernels* kernels;
    Twiddles twiddles;
};

/// A real FFT by decimation in frequency, in place and unordered: convolution does not care about the order.
/// Slots 0 and 1 hold DC and Nyquist. Forward then inverse multiplies by the size.
class RealFft {
public:
    /// Where a bin lies: its value is spectrum[re] + j * sign * spectrum[im].
    struct Bin {
        std::uint32_t re, im;
        float sign;
    };

    explicit RealFft(std::size_t points, const FftKernels& implementation = vectorFftKernels());

    [[nodiscard]] std::size_t size() const { return length; }
    void forward(float* data) const { kernels->forwardReal(data, length, twiddles); }
    void inverse(float* data) const { kernels->inverseReal(data, length, twiddles); }

    /// out = a * b, or out += a * b, bin by bin. `out` may be `a` or `b`.
    void multiply(const float* a, const float* b, float* out) const { kernels->multiply(a, b, out, length); }
    void multiplyAdd(const float* a, const float* b, float* out) const {
        kernels->multiplyAdd(a, b, out, length);
    }
    void conjugate(float* spectrum) const;

    /// Bins 0 to size / 2 in order.
    [[nodiscard]] std::vector<Bin> bins() const;

private:
    std::size_t length;
    const FftKernels* kernels;
    Twiddles twiddles;
};

} // namespace pallet
