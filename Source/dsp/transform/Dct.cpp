#include "dsp/transform/Dct.h"

#include "base/Numbers.h"
#include "dsp/mix/Kaiser.h"

#include <algorithm>
#include <bit>

namespace pallet {
namespace {

void turn(float* __restrict re, float* __restrict im, const float* cosine, const float* sine,
          std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        const float x = re[i], y = im[i];
        re[i] = x * cosine[i] + y * sine[i];
        im[i] = x * sine[i] - y * cosine[i];
    }
}

/// The even samples, and then the odd ones backwards.
void deal(const float* __restrict in, float* __restrict out, std::size_t half) {
    for (std::size_t n = 0; n < half; ++n) {
        out[n] = in[2 * n];
        out[2 * half - 1 - n] = in[2 * n + 1];
    }
}

/// From the even outputs, followed by one stretch's real and imaginary parts.
void weave(const float* __restrict in, float* __restrict out, std::size_t quarter) {
    for (std::size_t m = 0; m < quarter; ++m) {
        out[4 * m] = in[2 * m];
        out[4 * m + 1] = in[2 * quarter + m];
        out[4 * m + 2] = in[2 * m + 1];
        out[4 * m + 3] = in[4 * quarter - 1 - m];
    }
}

} // namespace

Dct2::Dct2(std::size_t points) : fft(points), places(points / 2), turns(points) {
    for (std::size_t quarter = 1; quarter <= points / 4; quarter *= 2) {
        const auto order = ComplexFft(quarter).binOrder();
        std::ranges::copy(order, &places[quarter]);
        for (std::size_t slot = 0; slot < quarter; ++slot) {

            const double angle =
                pi * static_cast<double>(4 * order[slot] + 1) / static_cast<double>(8 * quarter);
            turns[2 * quarter + slot] = static_cast<float>(std::cos(angle));
            turns[3 * quarter + slot] = static_cast<float>(std::sin(angle));
        }
    }
}

/// Each stretch of the spectrum holds bins 1, 5, 9, ... times a power of two. Turned, its real parts are
/// those outputs, and its imaginary parts are outputs 3, 7, 11, ... from the top down.
void Dct2::transform(float* data, float* scratch) const {
    const std::size_t size = fft.size();
    deal(data, scratch, size / 2);
    fft.forward(scratch);
    scratch[1] *= std::numbers::sqrt2_v<float> / 2;
    std::copy_n(scratch, 2, data);
    // The outputs so far pass to and fro between the two arrays, so as to end in `data`.
    bool intoData = std::countr_zero(size) % 2 == 0;
    for (std::size_t quarter = 1; quarter <= size / 4; quarter *= 2, intoData = !intoData) {
        turn(scratch + 2 * quarter, scratch + 3 * quarter, &turns[2 * quarter], &turns[3 * quarter], quarter);
        for (const std::size_t part : {2 * quarter, 3 * quarter})
            kernels->reorder(scratch + part, &places[quarter], data + part, quarter);
        if (intoData)
            std::copy_n(data + 2 * quarter, 2 * quarter, scratch + 2 * quarter);
        weave(intoData ? scratch : data, intoData ? data : scratch, quarter);
    }
}

Dct4::Dct4(std::size_t points, double scale, const LappedKernels& implementation)
    : kernels(points < LappedKernels::smallestVectorSize ? &plainLappedKernels() : &implementation),
      fft(points / 2, kernels->fft()), binOrder(fft.binOrder()), before(points), after(points) {
    const std::size_t half = points / 2;
    for (std::size_t n = 0; n < half; ++n) {
        const double angle = -pi * static_cast<double>(n) / static_cast<double>(points);
        const double shifted = angle - pi / static_cast<double>(4 * points);
        before[n] = static_cast<float>(std::cos(angle));
        before[half + n] = static_cast<float>(std::sin(angle));
        after[n] = static_cast<float>(scale * std::cos(shifted));
        after[half + n] = static_cast<float>(scale * std::sin(shifted));
    }
}

void Dct4::transform(float* data, float* scratch) const {
    const std::size_t half = fft.size();
    kernels->twistIn(data, before.data(), scratch, half);
    fft.forward(scratch, scratch + half);
    kernels->reorder(scratch, binOrder.data(), data, half);
    kernels->reorder(scratch + half, binOrder.data(), data + half, half);
    kernels->twistOut(data, after.data(), scratch, half);
    std::copy_n(scratch, 2 * half, data);
}

Mdct::Mdct(std::size_t hopFrames, const LappedKernels& implementation)
    : hop(hopFrames),
      kernels(hop < LappedKernels::smallestVectorSize ? &plainLappedKernels() : &implementation),
      dct(hop, std::sqrt(2 / static_cast<double>(hop)), implementation), window(hop) {
    constexpr double beta = 4 * pi;
    std::vector<double> area(hop + 1);
    double sum = 0;
    for (std::size_t n = 0; n <= hop; ++n)
        area[n] = sum += kaiser(2 * static_cast<double>(n) / static_cast<double>(hop) - 1, beta);
    for (std::size_t n = 0; n < hop; ++n)
        window[n] = static_cast<float>(std::sqrt(area[n] / sum));
}

void Mdct::forward(const float* frames, float* coefficients, float* scratch) const {
    const std::size_t half = hop / 2;
    for (std::size_t n = 0; n < half; ++n) {
        const float outer = window[n], inner = window[hop - 1 - n];
        coefficients[half + n] = outer * frames[n] - inner * frames[hop - 1 - n];
        coefficients[half - 1 - n] = -inner * frames[hop + n] - outer * frames[2 * hop - 1 - n];
    }
    dct.transform(coefficients, scratch);
}

void Mdct::inverse(float* coefficients, float* overlap, float* frames) const {
    dct.transform(coefficients, frames);
    kernels->unfold(coefficients + hop / 2, overlap, window.data(), frames, hop / 2);
    std::copy_n(coefficients, hop / 2, overlap);
}

} // namespace pallet
