#include "benchmarks/OtherDcts.h"

#include "base/Numbers.h"

namespace pallet::test {
namespace {

void interleave(const float* evens, const float* odds, float* out, std::size_t half) {
    for (std::size_t k = 0; k < half; ++k) {
        out[2 * k] = evens[k];
        out[2 * k + 1] = odds[k];
    }
}

} // namespace

RecursiveDct2::RecursiveDct2(std::size_t points) : size(points) {
    if (size > 2) {
        odd = std::make_unique<Dct4>(size / 2);
        even = std::make_unique<RecursiveDct2>(size / 2);
    }
}

void RecursiveDct2::transform(float* data, float* scratch) const {
    const std::size_t half = size / 2;
    for (std::size_t n = 0; n < half; ++n) {
        scratch[n] = data[n] + data[size - 1 - n];
        scratch[half + n] = data[n] - data[size - 1 - n];
    }
    if (even) {
        even->transform(scratch, data);
        odd->transform(scratch + half, data);
    } else {
        scratch[1] *= std::numbers::sqrt2_v<float> / 2;
    }
    interleave(scratch, scratch + half, data, half);
}

SplitDct2::SplitDct2(std::size_t points) : odd(points / 2), fft(points / 2), bins(fft.bins()) {
    for (std::size_t k = 0; k < bins.size(); ++k) {
        cosine.push_back(
            static_cast<float>(std::cos(pi * static_cast<double>(k) / static_cast<double>(points))));
        sine.push_back(
            static_cast<float>(std::sin(pi * static_cast<double>(k) / static_cast<double>(points))));
    }
}

void SplitDct2::transform(float* data, float* scratch) const {
    const std::size_t half = fft.size(), last = 2 * half - 1;
    for (std::size_t n = 0; n < half; ++n) {
        scratch[n] = data[2 * n] + data[last - 2 * n];
        scratch[half + n] = data[n] - data[last - n];
    }
    odd.transform(scratch + half, data);
    fft.forward(scratch);
    for (std::size_t k = 0; k < half; ++k)
        data[2 * k + 1] = scratch[half + k];
    data[0] = scratch[0];
    for (std::size_t k = 1; k < bins.size(); ++k) { // the upper bins mirror the lower
        const float re = scratch[bins[k].re], im = bins[k].sign * scratch[bins[k].im];
        data[2 * (half - k)] = sine[k] * re - cosine[k] * im;
        data[2 * k] = cosine[k] * re + sine[k] * im;
    }
}

} // namespace pallet::test
