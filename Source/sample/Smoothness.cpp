#include "sample/Smoothness.h"

#include "base/Numbers.h"
#include "dsp/mix/Kaiser.h"
#include "dsp/transform/PeakKernels.h"
#include "sample/Smoothness.h"

namespace pallet {
namespace {

constexpr std::size_t errorTaps = 16;

/// A sinc less a cubic, midway between frames, where the cubic is at its worst.
std::array<float, errorTaps> cubicErrorFilter() {
    std::array<double, errorTaps> sinc{};
    double sum = 0;
    for (std::size_t tap = 0; tap < errorTaps; ++tap) {
        const double distance = static_cast<double>(tap) - (errorTaps - 1) / 2.0;
        sum += sinc[tap] = std::sin(pi * distance) / distance * kaiser(2 * distance / errorTaps, 11);
    }
    std::array<float, errorTaps> taps{};
    std::ranges::transform(sinc, taps.begin(), [&](double tap) { return static_cast<float>(tap / sum); });
    for (std::size_t tap = errorTaps / 2 - 2; const float sixteenths : {-1.0f, 9.0f, 9.0f, -1.0f})
        taps[tap++] -= sixteenths / 16;
    return taps;
}

} // namespace

std::uint32_t findSmoothFrom(const Channels& audio) {
    // It is sampled in pairs of frames, so that no tone can hide in its zero crossings.
    constexpr std::size_t stretch = 4096, stride = 61;
    static const auto filter = cubicErrorFilter();
    const std::size_t frames = audio[0].size() - errorTaps;
    double loudest = 0;
    for (std::size_t first = 0; first < frames; first += stretch)
        loudest = std::max(loudest, powerOf(audio, first, first + stretch));
    const double allowed = loudest * std::pow(gainFromDb(-82), 2);
    const auto dot = vectorPeakKernels().dot;
    for (std::size_t end = frames; end > 0; end -= std::min(end, stretch)) {
        double energy = 0, count = 0;
        for (const auto& channel : audio)
            for (std::size_t at = end - std::min(end, stretch); at < end; at += stride)
                for (const float error : {dot(&channel[at], filter.data(), errorTaps),
                                          dot(&channel[at + 1], filter.data(), errorTaps)}) {
                    energy += error * error;
                    ++count;
                }
        if (energy > allowed * count)
            return static_cast<std::uint32_t>(end);
    }
    return 0;
}

} // namespace pallet
