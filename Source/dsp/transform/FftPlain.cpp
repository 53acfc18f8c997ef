// The transforms in plain radix-2 loops: the twin that explains and checks FftVector.cpp.

#include "dsp/transform/FftKernels.h"

#include <bit>
#include <complex>

namespace pallet {
namespace {

using Phasor = std::complex<float>;

Phasor root(const Twiddles& twiddles, std::size_t size, std::size_t k) {
    const float* at = twiddles.radix2[std::countr_zero(size)] + Twiddles::index(k, 2);
    return {at[0], at[Twiddles::group]};
}

void put(float* re, float* im, std::size_t at, Phasor value) {
    re[at] = value.real();
    im[at] = value.imag();
}

void forwardComplex(float* re, float* im, std::size_t size, const Twiddles& twiddles) {
    for (std::size_t half = size / 2; half >= 1; half /= 2)
        for (std::size_t start = 0; start < size; start += 2 * half)
            for (std::size_t k = 0, i = start; k < half; ++k, ++i) {
                const Phasor a(re[i], im[i]), b(re[i + half], im[i + half]);
                put(re, im, i, a + b);
                put(re, im, i + half, (a - b) * root(twiddles, 2 * half, k));
            }
}

void inverseComplex(float* re, float* im, std::size_t size, const Twiddles& twiddles) {
    for (std::size_t half = 1; half < size; half *= 2)
        for (std::size_t start = 0; start < size; start += 2 * half)
            for (std::size_t k = 0, i = start; k < half; ++k, ++i) {
                const Phasor a(re[i], im[i]);
                const Phasor b = Phasor(re[i + half], im[i + half]) * std::conj(root(twiddles, 2 * half, k));
                put(re, im, i, a + b);
                put(re, im, i + half, a - b);
            }
}

void sumAndDifference(float* x) {
    const float difference = x[0] - x[1];
    x[0] += x[1];
    x[1] = difference;
}

// The even bins are the real transform of the two halves' sum. The odd bins come from their difference, and
// by symmetry a complex transform of a quarter of the size gives them all.
void forwardReal(float* x, std::size_t size, const Twiddles& twiddles) {
    for (; size > 2; size /= 2) {
        const std::size_t quarter = size / 4;
        float *re = x + 2 * quarter, *im = x + 3 * quarter;
        for (std::size_t n = 0; n < quarter; ++n) {
            const Phasor odd(x[n] - re[n], im[n] - x[n + quarter]);
            x[n] += re[n];
            x[n + quarter] += im[n];
            put(re, im, n, odd * root(twiddles, size, n));
        }
        forwardComplex(re, im, quarter, twiddles);
    }
    sumAndDifference(x);
}

void inverseReal(float* x, std::size_t fullSize, const Twiddles& twiddles) {
    sumAndDifference(x);
    for (std::size_t size = 4; size <= fullSize; size *= 2) {
        const std::size_t quarter = size / 4;
        float *re = x + 2 * quarter, *im = x + 3 * quarter;
        inverseComplex(re, im, quarter, twiddles);
        for (std::size_t n = 0; n < quarter; ++n) {
            const Phasor odd = 2.0f * Phasor(re[n], im[n]) * std::conj(root(twiddles, size, n));
            put(re, im, n, {x[n] - odd.real(), x[n + quarter] + odd.imag()});
            x[n] += odd.real();
            x[n + quarter] -= odd.imag();
        }
    }
}

template <bool accumulate>
void multiplySpectra(const float* a, const float* b, float* out, std::size_t size) {
    const auto emit = [out](std::size_t at, float value) { out[at] = accumulate ? out[at] + value : value; };
    emit(0, a[0] * b[0]);
    emit(1, a[1] * b[1]);
    for (std::size_t quarter = 1; quarter <= size / 4; quarter *= 2)
        for (std::size_t re = 2 * quarter, im = 3 * quarter; im < 4 * quarter; ++re, ++im) {
            const float real = a[re] * b[re] - a[im] * b[im];
            emit(im, a[re] * b[im] + a[im] * b[re]);
            emit(re, real);
        }
}

} // namespace

const FftKernels& plainFftKernels() {
    static constexpr FftKernels kernels{
        1,           forwardComplex,         inverseComplex,       forwardReal,
        inverseReal, multiplySpectra<false>, multiplySpectra<true>};
    return kernels;
}

} // namespace pallet
