#include "dsp/mix/SincFilter.h"

#include "base/Numbers.h"
#include "base/ThreadChecks.h"
#include "dsp/mix/Kaiser.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace pallet {
namespace {

struct SincDesign {
    static constexpr std::size_t points = 2048;

    SincDesign(double beta, int taps, int bits, double pass, double stop)
        : fewestTaps(taps), phaseBits(bits), passMargin(pass), stopMargin(stop) {
        for (std::size_t i = 0; i <= points; ++i)
            table[i] = kaiser(static_cast<double>(i) / points, beta);
    }

    static const SincDesign& of(Quality quality) {
        static const SincDesign standard(7.4, SincFilter::tapGroup, SincFilter::finestPhaseBits, 1.85, 2.25),
            high(11.5, 2 * SincFilter::tapGroup, SincFilter::precisePhaseBits, 2.5, 3.8);
        return quality == Quality::high ? high : standard;
    }

    /// Over -1 .. 1, from a table: a bank asks for it a million times.
    [[nodiscard]] double window(double x) const {
        const double at = std::min(std::abs(x), 1.0) * points;
        const auto whole = static_cast<std::size_t>(at);
        return std::lerp(table[whole], table[whole + 1], at - static_cast<double>(whole));
    }

    int fewestTaps, phaseBits;
    // From the cutoff down to where the level is within 0.1 dB, and up to where it is 62 dB down, or in high
    // quality 110; times the taps.
    double passMargin, stopMargin;
    std::array<double, points + 2> table{};
};

/// The taps for a point `fraction` past a frame, summing to one.
void fillTaps(std::span<double> taps, double fraction, double cutoff, Quality quality = Quality::standard) {
    const SincDesign& design = SincDesign::of(quality);
    const double half = static_cast<double>(taps.size()) / 2, turn = 2 * pi * cutoff;
    double distance = 1 - half - fraction, sum = 0;
    // sin(turn * distance) by recurrence
    double sine = std::sin(turn * distance), previous = std::sin(turn * (distance - 1));
    const double twiceCosine = 2 * std::cos(turn);
    for (double& tap : taps) {
        sum += tap = (std::abs(distance) < 1e-6 ? turn : sine / distance) * design.window(distance / half);
        previous = std::exchange(sine, twiceCosine * sine - previous);
        distance += 1;
    }
    for (double& tap : taps)
        tap /= sum;
}

} // namespace

SincFilter::SincFilter(int tapCount, int bitsOfPhase, double cutoff, Quality quality)
    : taps(tapCount), phaseBits(bitsOfPhase) {
    std::vector<double> row(taps);
    if (quality == Quality::high) {
        for (int phase = 0; phase <= 1 << phaseBits; ++phase) {
            fillTaps(row, std::ldexp(phase, -phaseBits), cutoff, quality);
            std::ranges::transform(row, std::back_inserter(preciseRows),
                                   [](double tap) { return static_cast<float>(tap); });
        }
        return;
    }
    rows.resize(static_cast<std::size_t>(taps) << phaseBits);
    fillTaps(row, 0.5, cutoff); // midway between frames, the magnitudes add up to the most
    double magnitudes = 0;
    for (const double tap : row)
        magnitudes += std::abs(tap);
    unity = static_cast<float>(std::min(32767.0, 65400 / magnitudes));
    auto out = rows.begin();
    for (int phase = 0; phase < 1 << phaseBits; ++phase) {
        fillTaps(row, std::ldexp(phase, -phaseBits), cutoff);
        for (const double tap : row)
            *out++ = static_cast<std::int16_t>(std::lrint(std::min(tap, 1.0) * unity));
    }
}

std::shared_ptr<const FilterBank> FilterBank::forRate(double outputRateHz) {
    static Mutex mutex;
    static std::map<double, std::weak_ptr<const FilterBank>> made;
    static std::shared_ptr<const FilterBank> latest; // outlives a player that is about to be replaced
    const std::scoped_lock lock(mutex);
    latest = made[outputRateHz].lock();
    if (!latest)
        made[outputRateHz] = latest = std::make_shared<FilterBank>(outputRateHz);
    return latest;
}

FilterBank::FilterBank(double outputRateHz)
    : standard(outputRateHz, Quality::standard), high(outputRateHz, Quality::high) {}

FilterBank::Series::Series(double outputRateHz, Quality quality)
    : sharp(2 * SincDesign::of(quality).fewestTaps, SincDesign::of(quality).phaseBits, 0.47, quality) {
    const SincDesign& design = SincDesign::of(quality);
    // In cycles an output frame: what must pass, and what would fold back below 20 kHz.
    const double rateHz = std::max(outputRateHz, 44100.0);
    const double pass = 16000 / rateHz, stop = 1 - 20000 / rateHz;
    fastestSteps.push_back(stop + 0.5);
    filters.emplace_back(design.fewestTaps, design.phaseBits, 0.5, quality);
    while (fastestSteps.back() < 12) {
        const double slowest = fastestSteps.back(), fastest = slowest * (slowest < 4 ? 1.12 : 1.3);
        const double needed = (design.passMargin + design.stopMargin) / (stop / fastest - pass / slowest);
        const int taps =
            std::min(SincFilter::mostTaps,
                     static_cast<int>(std::ceil(needed / SincFilter::tapGroup)) * SincFilter::tapGroup);
        fastestSteps.push_back(fastest);
        filters.emplace_back(taps, design.phaseBits - std::ilogb(slowest),
                             std::min(0.5, stop / fastest - design.stopMargin / taps), quality);
    }
}

const SincFilter& FilterBank::choose(double step, double sourceRateHz, Quality quality) const {
    const auto& [sharp, fastestSteps, filters] = quality == Quality::high ? high : standard;
    if (step < 1 && sourceRateHz < 40000)
        return sharp;
    std::size_t tier = 0;
    while (tier + 1 < filters.size() && step > fastestSteps[tier])
        ++tier;
    return filters[tier];
}

std::vector<float> resample(std::span<const float> source, double start, double step, std::size_t frames) {
    const double stretch = std::max(step, 1.0);
    std::vector<double> taps(2 * static_cast<std::size_t>(std::ceil(16 * stretch)));
    std::vector<float> result(frames);
    double tabulated = -1;
    for (std::size_t i = 0; i < frames; ++i) {
        const double position = start + step * static_cast<double>(i), whole = std::floor(position);
        if (std::abs(position - whole - tabulated) > 1e-9) {
            tabulated = position - whole;
            fillTaps(taps, tabulated, 0.5 / stretch);
        }
        const auto first = static_cast<std::ptrdiff_t>(whole) + 1 - std::ssize(taps) / 2;
        const auto end = std::min(std::ssize(taps), std::ssize(source) - first);
        double sum = 0;
        for (auto tap = std::max<std::ptrdiff_t>(0, -first); tap < end; ++tap)
            sum += taps[tap] * source[first + tap];
        result[i] = static_cast<float>(sum);
    }
    return result;
}

} // namespace pallet
