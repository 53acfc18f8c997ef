// Depth-first radix-4 passes down to a square leaf of lanes x lanes points, which is transposed once and left
// that way: the order of the bins does not matter, so no other shuffle is needed.

#include "dsp/transform/FftKernels.h"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/transform/FftVector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/transform/Transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pallet::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

const FftKernels& fftKernels() {
    return plainFftKernels();
}

#else

template <class D>
struct Points {
    hn::Vec<D> re, im;

    // Spelled out, since GCC does not compile an implicit constructor for the instruction set in force.
    HWY_INLINE Points() : re(hn::Zero(D())), im(hn::Zero(D())) {}
    HWY_INLINE Points(hn::Vec<D> real, hn::Vec<D> imaginary) : re(real), im(imaginary) {}

    static HWY_INLINE Points load(const float* real, const float* imaginary) {
        return {hn::LoadU(D(), real), hn::LoadU(D(), imaginary)};
    }
    static HWY_INLINE Points root(const float* table) { return load(table, table + Twiddles::group); }

    HWY_INLINE void store(float* real, float* imaginary) const {
        hn::StoreU(re, D(), real);
        hn::StoreU(im, D(), imaginary);
    }
    HWY_INLINE Points operator+(Points b) const { return {hn::Add(re, b.re), hn::Add(im, b.im)}; }
    HWY_INLINE Points operator-(Points b) const { return {hn::Sub(re, b.re), hn::Sub(im, b.im)}; }
    HWY_INLINE Points operator*(Points w) const {
        return {hn::NegMulAdd(im, w.im, hn::Mul(re, w.re)), hn::MulAdd(re, w.im, hn::Mul(im, w.re))};
    }
    [[nodiscard]] HWY_INLINE Points timesConjugate(Points w) const {
        return {hn::MulAdd(im, w.im, hn::Mul(re, w.re)), hn::NegMulAdd(re, w.im, hn::Mul(im, w.re))};
    }
    [[nodiscard]] HWY_INLINE Points plusJ(Points b) const { return {hn::Sub(re, b.im), hn::Add(im, b.re)}; }
    [[nodiscard]] HWY_INLINE Points minusJ(Points b) const { return {hn::Add(re, b.im), hn::Sub(im, b.re)}; }
    [[nodiscard]] HWY_INLINE Points scaled(float factor) const {
        return {hn::Mul(re, hn::Set(D(), factor)), hn::Mul(im, hn::Set(D(), factor))};
    }
};

/// Four points in, their transform out in bit-reversed order; or the same steps backwards.
template <bool forward, class P>
HWY_INLINE void butterfly4(P* x) {
    if constexpr (forward) {
        const P s0 = x[0] + x[2], s1 = x[1] + x[3], d0 = x[0] - x[2], d1 = x[1] - x[3];
        x[0] = s0 + s1, x[1] = s0 - s1, x[2] = d0.minusJ(d1), x[3] = d0.plusJ(d1);
    } else {
        const P s0 = x[0] + x[1], s1 = x[0] - x[1], d0 = x[2] + x[3], d1 = x[2] - x[3];
        x[0] = s0 + d0, x[1] = s1.plusJ(d1), x[2] = s0 - d0, x[3] = s1.minusJ(d1);
    }
}

template <bool forward, class P>
HWY_INLINE void butterfly8(P* x) {
    constexpr float halfRoot2 = 0.70710678118654752f;
    if constexpr (forward) {
        const P d0 = x[0] - x[4], d1 = x[1] - x[5], d2 = x[2] - x[6], d3 = x[3] - x[7];
        x[0] = x[0] + x[4], x[1] = x[1] + x[5], x[2] = x[2] + x[6], x[3] = x[3] + x[7];
        butterfly4<true>(x);
        const P a = d0.minusJ(d2), b = d0.plusJ(d2), c = d1.minusJ(d3), e = d1.plusJ(d3);
        const P turnedC = c.minusJ(c).scaled(halfRoot2), turnedE = e.plusJ(e).scaled(halfRoot2);
        x[4] = a + turnedC, x[5] = a - turnedC, x[6] = b - turnedE, x[7] = b + turnedE;
    } else {
        const P a = x[4] + x[5], b = x[6] + x[7], turnedC = x[4] - x[5], turnedE = x[7] - x[6];
        const P c = turnedC.plusJ(turnedC).scaled(halfRoot2), e = turnedE.minusJ(turnedE).scaled(halfRoot2);
        const P d0 = a + b, d1 = c + e, d2 = a - b, d3 = c - e; // d2 and d3 are still to be turned by j
        butterfly4<false>(x);
        x[4] = x[0] - d0, x[5] = x[1] - d1, x[6] = x[2].minusJ(d2), x[7] = x[3].minusJ(d3);
        x[0] = x[0] + d0, x[1] = x[1] + d1, x[2] = x[2].plusJ(d2), x[3] = x[3].plusJ(d3);
    }
}

template <bool forward, class D>
HWY_INLINE void leaf(float* HWY_RESTRICT re, float* HWY_RESTRICT im, const Twiddles& twiddles) {
    using P = Points<D>;
    constexpr std::size_t lanes = hn::MaxLanes(D());
    const float* roots = lanes == 8 ? twiddles.leaf8 : twiddles.leaf4;
    P x[lanes];
    hn::Vec<D> real[lanes], imaginary[lanes];
    for (std::size_t i = 0; i < lanes; ++i)
        x[i] = P::load(re + i * lanes, im + i * lanes);
    lanes == 8 ? butterfly8<forward>(x) : butterfly4<forward>(x);
    for (std::size_t i = 0; i < lanes; ++i) {
        const P turned = forward && i > 0 ? x[i] * P::root(roots + 2 * Twiddles::group * i) : x[i];
        real[i] = turned.re, imaginary[i] = turned.im;
    }
    transpose(D(), real);
    transpose(D(), imaginary);
    for (std::size_t i = 0; i < lanes; ++i) {
        x[i] = {real[i], imaginary[i]};
        if (!forward && i > 0)
            x[i] = x[i].timesConjugate(P::root(roots + 2 * Twiddles::group * i));
    }
    lanes == 8 ? butterfly8<forward>(x) : butterfly4<forward>(x);
    for (std::size_t i = 0; i < lanes; ++i)
        x[i].store(re + i * lanes, im + i * lanes);
}

template <bool forward, class D>
HWY_INLINE void radix2Pass(float* HWY_RESTRICT re, float* HWY_RESTRICT im, std::size_t half,
                           const float* roots) {
    using P = Points<D>;
    for (std::size_t k = 0; k < half; k += hn::MaxLanes(D())) {
        const P w = P::root(roots + Twiddles::index(k, 2));
        const P a = P::load(re + k, im + k), loaded = P::load(re + half + k, im + half + k);
        const P b = forward ? loaded : loaded.timesConjugate(w);
        (a + b).store(re + k, im + k);
        (forward ? (a - b) * w : a - b).store(re + half + k, im + half + k);
    }
}

template <bool forward, class D>
HWY_INLINE void radix4Pass(float* HWY_RESTRICT re, float* HWY_RESTRICT im, std::size_t quarter,
                           const float* roots) {
    using P = Points<D>;
    constexpr std::size_t rootOf[4] = {0, 2 * Twiddles::group, 0, 4 * Twiddles::group}; // bit-reversed
    for (std::size_t k = 0; k < quarter; k += hn::MaxLanes(D())) {
        const float* w = roots + Twiddles::index(k, 6);
        P x[4];
        for (std::size_t i = 0; i < 4; ++i) {
            x[i] = P::load(re + i * quarter + k, im + i * quarter + k);
            if (!forward && i > 0)
                x[i] = x[i].timesConjugate(P::root(w + rootOf[i]));
        }
        butterfly4<forward>(x);
        for (std::size_t i = 0; i < 4; ++i)
            (forward && i > 0 ? x[i] * P::root(w + rootOf[i]) : x[i])
                .store(re + i * quarter + k, im + i * quarter + k);
    }
}

template <bool forward, class D>
void descend(float* re, float* im, std::size_t size, const Twiddles& twiddles) {
    constexpr std::size_t leafSize = hn::MaxLanes(D()) * hn::MaxLanes(D());
    if (size == leafSize)
        return leaf<forward, D>(re, im, twiddles);
    const bool halves = size == 2 * leafSize;
    const std::size_t part = halves ? size / 2 : size / 4;
    const int level = std::countr_zero(size);
    if (!forward)
        for (std::size_t at = 0; at < size; at += part)
            descend<forward, D>(re + at, im + at, part, twiddles);
    if (halves)
        radix2Pass<forward, D>(re, im, part, twiddles.radix2[level]);
    else
        radix4Pass<forward, D>(re, im, part, twiddles.radix4[level]);
    if (forward)
        for (std::size_t at = 0; at < size; at += part)
            descend<forward, D>(re + at, im + at, part, twiddles);
}

template <bool forward>
void complexFft(float* re, float* im, std::size_t size, const Twiddles& twiddles) {
    if (size >= wideLanes * wideLanes)
        descend<forward, Wide>(re, im, size, twiddles);
    else if (size >= 16)
        descend<forward, hn::CappedTag<float, 4>>(re, im, size, twiddles);
    else
        (forward ? plainFftKernels().forwardComplex : plainFftKernels().inverseComplex)(re, im, size,
                                                                                        twiddles);
}

/// The last 32 points are too few to fill vectors by recursion; a matrix product does.
void applyMatrix(float* x, const float* matrix) {
    constexpr std::size_t size = Twiddles::matrixSize, vectors = size / wideLanes;
    const Wide d;
    hn::Vec<Wide> sums[2][vectors];
    for (std::size_t v = 0; v < vectors; ++v)
        sums[0][v] = sums[1][v] = hn::Zero(d);
    for (std::size_t n = 0; n < size; n += 2)
        for (std::size_t odd = 0; odd < 2; ++odd)
            for (std::size_t v = 0; v < vectors; ++v)
                sums[odd][v] =
                    hn::MulAdd(hn::Set(d, x[n + odd]), hn::Load(d, matrix + (n + odd) * size + v * wideLanes),
                               sums[odd][v]);
    for (std::size_t v = 0; v < vectors; ++v)
        hn::StoreU(hn::Add(sums[0][v], sums[1][v]), d, x + v * wideLanes);
}

void forwardReal(float* x, std::size_t size, const Twiddles& twiddles) {
    using P = Points<Wide>;
    if (size < Twiddles::matrixSize)
        return plainFftKernels().forwardReal(x, size, twiddles);
    for (; size > Twiddles::matrixSize; size /= 2) {
        const std::size_t quarter = size / 4;
        const float* roots = twiddles.radix2[std::countr_zero(size)];
        float *re = x + 2 * quarter, *im = x + 3 * quarter;
        for (std::size_t n = 0; n < quarter; n += wideLanes) {
            const P front = P::load(x + n, x + quarter + n), back = P::load(re + n, im + n);
            const P odd{hn::Sub(front.re, back.re), hn::Sub(back.im, front.im)};
            (front + back).store(x + n, x + quarter + n);
            (odd * P::root(roots + Twiddles::index(n, 2))).store(re + n, im + n);
        }
        complexFft<true>(re, im, quarter, twiddles);
    }
    applyMatrix(x, twiddles.forwardMatrix);
}

void inverseReal(float* x, std::size_t fullSize, const Twiddles& twiddles) {
    using P = Points<Wide>;
    if (fullSize < Twiddles::matrixSize)
        return plainFftKernels().inverseReal(x, fullSize, twiddles);
    applyMatrix(x, twiddles.inverseMatrix);
    const auto two = hn::Set(Wide(), 2);
    for (std::size_t size = 2 * Twiddles::matrixSize; size <= fullSize; size *= 2) {
        const std::size_t quarter = size / 4;
        const float* roots = twiddles.radix2[std::countr_zero(size)];
        float *re = x + 2 * quarter, *im = x + 3 * quarter;
        complexFft<false>(re, im, quarter, twiddles);
        for (std::size_t n = 0; n < quarter; n += wideLanes) {
            const P even = P::load(x + n, x + quarter + n);
            const P odd = P::load(re + n, im + n).timesConjugate(P::root(roots + Twiddles::index(n, 2)));
            P{hn::MulAdd(two, odd.re, even.re), hn::NegMulAdd(two, odd.im, even.im)}.store(x + n,
                                                                                           x + quarter + n);
            P{hn::NegMulAdd(two, odd.re, even.re), hn::MulAdd(two, odd.im, even.im)}.store(re + n, im + n);
        }
    }
}

template <bool accumulate>
void multiplySpectra(const float* a, const float* b, float* out, std::size_t size) {
    using P = Points<Wide>;
    const auto& plain = plainFftKernels();
    (accumulate ? plain.multiplyAdd : plain.multiply)(a, b, out, HWY_MIN(size, 2 * wideLanes));
    for (std::size_t quarter = wideLanes; quarter <= size / 4; quarter *= 2)
        for (std::size_t re = 2 * quarter, im = 3 * quarter; im < 4 * quarter;
             re += wideLanes, im += wideLanes) {
            const P product = P::load(a + re, a + im) * P::load(b + re, b + im);
            (accumulate ? product + P::load(out + re, out + im) : product).store(out + re, out + im);
        }
}

const FftKernels& fftKernels() {
    static constexpr FftKernels kernels{
        wideLanes,   complexFft<true>,       complexFft<false>,    forwardReal,
        inverseReal, multiplySpectra<false>, multiplySpectra<true>};
    return kernels;
}

#endif

} // namespace pallet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pallet {

HWY_EXPORT(fftKernels);

const FftKernels& vectorFftKernels() {
    return HWY_DYNAMIC_DISPATCH(fftKernels)();
}

} // namespace pallet
#endif
