#include "sets/hauptwerk/WaveformFile.h"

#include "base/Numbers.h"

#include <complex>
#include <numeric>

namespace pallet::hauptwerk {
namespace {

constexpr float usualPitchSwing = 0.006f, usualLevelSwing = 0.15f;
/// Past these a file cannot be meant as shares of the pitch and the level.
constexpr float widestPitchSwing = 0.06f, widestLevelSwing = 0.95f;

std::span<const float> loopOf(const Recording& file, std::size_t channel) {
    const std::span all(file.audio[channel]);
    return file.loops.empty() ? all : all.subspan(file.loops[0].start, file.loops[0].frames());
}

/// So many evenly spaced means, less the mean of all.
std::vector<float> spread(std::span<const float> loop, std::size_t count) {
    const double mean = std::accumulate(loop.begin(), loop.end(), 0.0) / static_cast<double>(loop.size());
    std::vector<float> points(count);
    for (std::size_t point = 0; point < count; ++point) {
        const std::size_t first = point * loop.size() / count;
        const auto part = loop.subspan(first, std::max(first + 1, (point + 1) * loop.size() / count) - first);
        points[point] = static_cast<float>(
            std::accumulate(part.begin(), part.end(), 0.0) / static_cast<double>(part.size()) - mean);
    }
    return points;
}

float peakOf(const std::vector<float>& points) {
    return std::abs(std::ranges::max(points, {}, [](float value) { return std::abs(value); }));
}

/// The beats in a file's loop: the fewest that are strong in it, but not a slow drift.
std::size_t cyclesIn(const Recording& file) {
    constexpr double slowestHz = 2, fastestHz = 12, strong = 0.2;
    const double frames = static_cast<double>(loopOf(file, 0).size()), seconds = frames / file.rateHz;
    const auto mostCycles =
        static_cast<std::size_t>(std::clamp(std::min(fastestHz * seconds, frames / 8), 64.0, 512.0));
    std::vector<double> powers(mostCycles + 1);
    for (std::size_t channel = 0; channel < file.audio.size(); ++channel) {
        const auto points = spread(loopOf(file, channel), 8 * mostCycles);
        const double scale = 1 / std::max(1e-6f, peakOf(points));
        for (std::size_t cycles = 1; cycles < powers.size(); ++cycles) {
            const auto turn = std::polar(1.0, 2 * pi * static_cast<double>(cycles) / countOf(points));
            std::complex<double> sum;
            for (const float point : points)
                sum = sum * turn + scale * point;
            powers[cycles] += std::norm(sum);
        }
    }
    const double most = std::ranges::max(powers);
    const auto isOvertone = [&](std::size_t cycles) {
        return (cycles % 2 == 0 && powers[cycles / 2] > powers[cycles]) ||
               (cycles % 3 == 0 && powers[cycles / 3] > powers[cycles]);
    };
    for (const double fewest : {slowestHz * seconds, 0.0})
        for (std::size_t cycles = 1; cycles < powers.size(); ++cycles)
            if (static_cast<double>(cycles) >= fewest && powers[cycles] >= strong * most &&
                !isOvertone(cycles))
                return cycles;
    return 1;
}

Curve scaledTo(Curve curve, float peak) {
    const float scale = peak / std::max(1e-6f, peakOf(curve.points));
    for (float& point : curve.points)
        point *= scale;
    return curve;
}

Curve curveOf(const Recording& file, std::size_t channel, std::size_t cycles, float widest, float usual) {
    Curve curve{spread(loopOf(file, channel), cycles * Curve::pointsACycle)};
    return peakOf(curve.points) <= widest ? curve : scaledTo(curve, usual);
}

} // namespace

Waveform standInWaveform() {
    Curve sine{std::vector<float>(Curve::pointsACycle)};
    for (int point = 0; point < Curve::pointsACycle; ++point)
        sine.points[point] = static_cast<float>(std::sin(2 * pi * point / Curve::pointsACycle));
    return {
        .pitch = scaledTo(sine, usualPitchSwing), .level = scaledTo(sine, usualLevelSwing), .standIn = true};
}

Waveform waveformOf(const Recording& main, const Recording* upper) {
    const std::size_t cycles = cyclesIn(main);
    Waveform waveform{.pitch = curveOf(main, 0, cycles, widestPitchSwing, usualPitchSwing)};
    waveform.level = main.audio.size() > 1 ? curveOf(main, 1, cycles, widestLevelSwing, usualLevelSwing)
                                           : scaledTo(waveform.pitch, usualLevelSwing);
    if (upper != nullptr) {
        const bool isFlat = std::max(peakOf(waveform.pitch.points), peakOf(waveform.level.points)) < 1e-5f;
        const bool isAlike =
            !isFlat && loopOf(*upper, 0).size() == loopOf(main, 0).size(); // so they keep in step
        waveform.upperLevel =
            curveOf(*upper, 0, isAlike ? cycles : cyclesIn(*upper), widestLevelSwing, usualLevelSwing);
    }
    return waveform;
}

} // namespace pallet::hauptwerk
