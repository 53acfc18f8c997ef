#include "dsp/transform/Correlation.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace pallet {

Correlator::Correlator(const std::vector<ChannelSpans>& pieces)
    : pieceFrames(pieces.at(0).at(0).size()), channels(pieces[0].size()),
      fft(std::bit_ceil(std::max<std::size_t>(4 * pieceFrames, 2048))),
      pieceSpectra(pieces.size() * channels * fft.size()), blockSpectra(channels * fft.size()),
      product(fft.size()) {
    const float scale = 1 / static_cast<float>(fft.size());
    float* spectrum = pieceSpectra.data();
    for (const auto& piece : pieces)
        for (const auto channel : piece) {
            std::ranges::transform(channel, spectrum, [scale](float x) { return x * scale; });
            fft.forward(spectrum);
            fft.conjugate(spectrum);
            spectrum += fft.size();
        }
}

void Correlator::load(const ChannelSpans& signal, std::ptrdiff_t first) {
    const auto size = static_cast<std::ptrdiff_t>(fft.size());
    for (std::size_t c = 0; c < channels; ++c) {
        float* block = &blockSpectra[c * fft.size()];
        const auto from = std::clamp<std::ptrdiff_t>(-first, 0, size);
        const auto to = std::clamp(std::ssize(signal[c]) - first, from, size);
        std::fill(block, block + from, 0.0f);
        if (to > from)
            std::copy_n(signal[c].begin() + (first + from), to - from, block + from);
        std::fill(block + to, block + size, 0.0f);
        fft.forward(block);
    }
}

std::span<float> Correlator::correlate(std::size_t piece) {
    const float* spectra = &pieceSpectra[piece * channels * fft.size()];
    fft.multiply(blockSpectra.data(), spectra, product.data());
    for (std::size_t c = 1; c < channels; ++c)
        fft.multiplyAdd(&blockSpectra[c * fft.size()], spectra + c * fft.size(), product.data());
    fft.inverse(product.data());
    return {product.data(), blockPositions()};
}

std::vector<float> crossCorrelate(const ChannelSpans& signal, const ChannelSpans& piece) {
    Correlator correlator({piece});
    std::vector<float> result;
    while (result.size() < signal.at(0).size()) {
        correlator.load(signal, std::ssize(result));
        const auto block = correlator.correlate(0);
        result.insert(result.end(), block.begin(), block.end());
    }
    result.resize(signal[0].size());
    return result;
}

Peak refinePeak(double before, double middle, double after) {
    if (middle <= 0 || before > middle || after > middle)
        return {0, middle};
    const double cosine = std::clamp((before + after) / (2 * middle), -0.9, 1 - 1e-12);
    const double quadrature = (after - before) / (2 * std::sqrt(1 - cosine * cosine));
    return {std::clamp(std::atan2(quadrature, middle) / std::acos(cosine), -0.5, 0.5),
            std::sqrt(middle * middle + quadrature * quadrature)};
}

} // namespace pallet
