#include "dsp/Dct.h"

#include "base/Numbers.h"
#include "dsp/Kaiser.h"

#include <algorithm>

namespace pallet {

Dct2::Dct2(std::size_t points) : fft(points), bins(fft.bins()), cosine(bins.size()), sine(bins.size()) {
    for (std::size_t k = 0; k < bins.size(); ++k) {
        const double angle = pi * static_cast<double>(k) / static_cast<double>(2 * points);
        cosine[k] = static_cast<float>(std::cos(angle));
        sine[k] = static_cast<float>(std::sin(angle));
    }
}

void Dct2::transform(float* data, float* scratch) const {
    const std::size_t size = fft.size(), half = size / 2;
    for (std::size_t n = 0; n < half; ++n)
        scratch[n] = data[2 * n];
    for (std::size_t n = 0; n < half; ++n)
        scratch[half + n] = data[size - 1 - 2 * n];
    fft.forward(scratch);
    data[0] = scratch[0];
    data[half] = scratch[1] * cosine[half];
    for (std::size_t k = 1; k < half; ++k) {
        const float re = scratch[bins[k].re], im = bins[k].sign * scratch[bins[k].im];
        data[k] = re * cosine[k] + im * sine[k];
        data[size - k] = re * sine[k] - im * cosine[k];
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
