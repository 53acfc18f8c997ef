#pragma once

#include "base/Memory.h"
#include "dsp/transform/Fft.h"
#include "dsp/transform/LappedKernels.h"

namespace pallet {

/// X[k] = sum of x[n] cos(π k (n + 1/2) / N), by a single real FFT. N is a power of two.
class Dct2 {
public:
    explicit Dct2(std::size_t points);

    /// In place. `scratch` holds as many floats as `data`.
    void transform(float* data, float* scratch) const;

private:
    RealFft fft;
    const LappedKernels* kernels = &vectorLappedKernels();
    std::vector<std::uint32_t> places; // for each stretch, the order of its bins
    std::vector<float> turns;          // laid out as the spectrum is
};

/// X[k] = scale * sum of x[n] cos(π (k + 1/2)(n + 1/2) / N), by a complex FFT of half the length.
/// It is its own inverse at a scale of sqrt(2 / N). N is a power of two.
class Dct4 {
public:
    explicit Dct4(std::size_t points, double scale = 1,
                  const LappedKernels& implementation = vectorLappedKernels());

    /// In place. `scratch` holds as many floats as `data`. Fit for the audio thread.
    void transform(float* data, float* scratch) const;

private:
    const LappedKernels* kernels;
    ComplexFft fft;
    std::vector<std::uint32_t> binOrder;
    AlignedVector<float> before, after; // real parts, then imaginary parts
};

/// The orthonormal MDCT with a hop of N frames, under a Kaiser-Bessel-derived window, whose deep side lobes
/// keep a pipe's partials in a few coefficients.
class Mdct {
public:
    explicit Mdct(std::size_t hopFrames, const LappedKernels& implementation = vectorLappedKernels());

    /// 2N frames in, N coefficients out. `scratch` holds N floats.
    void forward(const float* frames, float* coefficients, float* scratch) const;

    /// Completes the N frames that this block shares with the one before, and spoils `coefficients`.
    /// `overlap` carries N / 2 floats from block to block. Fit for the audio thread.
    void inverse(float* coefficients, float* overlap, float* frames) const;

    [[nodiscard]] const AlignedVector<float>& risingWindow() const { return window; }

private:
    std::size_t hop;
    const LappedKernels* kernels;
    Dct4 dct;
    AlignedVector<float> window; // its rising half
};

} // namespace pallet
