#include "alignment/PartialTracker.h"

#include "alignment/Period.h"
#include "base/Numbers.h"
#include "dsp/oscillators/PartialKernels.h"

#include <bit>

namespace pallet {
namespace {

float largestOf(const std::vector<Phasor>& values) {
    return std::sqrt(std::max(std::ranges::max(values, {}, &Phasor::power).power(), 1e-30f));
}

} // namespace

double partialWindowFrames(double periodFrames, int rateHz) {
    const double shortest = rateHz / 200.0;
    return periodFrames > 0 ? periodFrames * std::max(2.0, std::ceil(shortest / periodFrames)) : shortest;
}

double closingWindowFrames(std::vector<Phase> paces, double periodFrames, int rateHz) {
    const double usual = partialWindowFrames(periodFrames, rateHz);
    paces.push_back(0);
    std::ranges::sort(paces);
    double frames = rateHz / 500.0;
    for (std::size_t k = 1; k < paces.size(); ++k)
        frames = std::max(frames, 1.99 * 0x1p32 / (paces[k] - paces[k - 1]));
    return std::min(usual, periodFrames > 0 ? periodFrames * std::max(2.0, std::ceil(frames / periodFrames))
                                            : frames);
}

std::vector<Phase> choosePartials(const HeldSound& held, double periodFrames) {
    const double window = partialWindowFrames(periodFrames, held.rateHz);
    const auto size = std::bit_ceil(static_cast<std::size_t>(4 * window));
    auto power = powerSpectrum(held.sustain(size));
    // What is weak in the sustain may be strong while the pipe begins to speak.
    const auto speech = static_cast<std::ptrdiff_t>(held.startFrame + held.rateHz / 25);
    std::ranges::transform(
        power, powerSpectrum(excerpt(held.audio, speech, speech + static_cast<std::ptrdiff_t>(size))),
        power.begin(), std::plus());

    const double binsAFrame = static_cast<double>(size), highest = std::min(0.45, 16000.0 / held.rateHz);
    const auto around = [&](std::size_t bin) { return power[bin - 1] + power[bin] + power[bin + 1]; };
    std::vector<std::pair<float, double>> candidates; // power, and cycles a frame
    for (int harmonic = 1; periodFrames > 0 && harmonic < highest * periodFrames; ++harmonic)
        candidates.emplace_back(around(std::lround(binsAFrame * harmonic / periodFrames)),
                                harmonic / periodFrames);
    const double apart = 1.8 / window; // what the window can tell from its neighbour
    for (std::size_t bin = 4; static_cast<double>(bin) < highest * binsAFrame && periodFrames < window / 3.5;
         ++bin) {
        const double before = std::sqrt(power[bin - 1]), after = std::sqrt(power[bin + 1]);
        if (power[bin] <= std::max(power[bin - 1], power[bin + 1]))
            continue;
        const double frequency =
            (static_cast<double>(bin) + 2 * (after - before) / (before + 2 * std::sqrt(power[bin]) + after)) /
            binsAFrame;
        constexpr float harmonicsFirst = 0.5f;
        if (frequency > apart / 2)
            candidates.emplace_back(harmonicsFirst * around(bin), frequency);
    }
    std::ranges::sort(candidates, std::greater{});
    constexpr float faintest = 2.5e-4f; // 36 dB down
    std::vector<double> chosen;
    for (const auto& [strength, frequency] : candidates) {
        if (chosen.size() == mostPartials || strength <= faintest * candidates.front().first)
            break;
        if (std::ranges::none_of(
                chosen, [&, own = frequency](double other) { return std::abs(other - own) < apart; }))
            chosen.push_back(frequency);
    }
    std::vector<Phase> paces(chosen.size());
    std::ranges::transform(chosen, paces.begin(), toPhase);
    return paces;
}

PartialTracker::PartialTracker(std::vector<Phase> partialPaces, double windowFrames)
    : paces(std::move(partialPaces)), taps(static_cast<std::size_t>(windowFrames / 2) * 2 + 1),
      columns(roundUp(2 * paces.size(), PartialKernels::columnGroup)), basis(taps * columns) {
    for (std::size_t n = 0; n < taps; ++n) {
        const auto fromMiddle = static_cast<std::int32_t>(n - taps / 2);
        const auto weight = static_cast<float>(
            2 * (1 + Phasor::at(static_cast<float>(fromMiddle / windowFrames)).re) / windowFrames);
        float* row = basis.data() + n * columns;
        for (std::size_t k = 0; k < paces.size(); ++k) {
            const Phasor value = Phasor::at(toTurns(paces[k] * static_cast<Phase>(-fromMiddle))) * weight;
            row[2 * k] = value.re;
            row[2 * k + 1] = value.im;
        }
    }
}

std::vector<Phasor> PartialTracker::measure(std::span<const std::vector<float>> audio,
                                            const std::vector<std::ptrdiff_t>& frames,
                                            std::size_t origin) const {
    constexpr std::size_t together = PartialKernels::signalsAtOnce;
    const std::size_t rows = frames.size() * audio.size(), count = paces.size();
    const auto startOf = [&](std::size_t row) {
        return std::clamp<std::ptrdiff_t>(frames[row / audio.size()] - static_cast<std::ptrdiff_t>(taps / 2),
                                          0, static_cast<std::ptrdiff_t>(audio[0].size() - taps));
    };
    std::vector<Phasor> values(rows * count);
    std::vector<float> sums(together * columns);
    for (std::size_t first = 0; first < rows; first += together) {
        std::array<const float*, together> signals{};
        for (std::size_t index = 0; index < together; ++index) {
            const std::size_t row = std::min(first + index, rows - 1);
            signals[index] = audio[row % audio.size()].data() + startOf(row);
        }
        vectorPartialKernels().project(signals.data(), basis.data(), taps, columns, sums.data());
        for (std::size_t row = first; row < std::min(first + together, rows); ++row) {
            const auto back = static_cast<Phase>(origin - taps / 2 - startOf(row));
            const float* sum = &sums[(row - first) * columns];
            for (std::size_t k = 0; k < count; ++k)
                values[row * count + k] =
                    Phasor{sum[2 * k], sum[2 * k + 1]} * Phasor::at(toTurns(paces[k] * back));
        }
    }
    return values;
}

HeldPartials PartialTracker::trackHeld(std::span<const std::vector<float>> audio, HeldPartials shape,
                                       std::vector<char>& storage) const {
    std::vector<std::ptrdiff_t> frames(shape.knots);
    for (std::size_t knot = 0; knot < frames.size(); ++knot)
        frames[knot] = static_cast<std::ptrdiff_t>(shape.frameOf(knot));
    const auto values = measure(audio, frames, 0);
    shape.peak = largestOf(values);
    storage.resize(shape.bytesNeeded());
    shape.bytes = storage;
    std::ranges::copy(paces, shape.paces().begin());
    // A float's bit pattern is its logarithm, within a quarter of a decibel.
    const auto top = std::bit_cast<std::int32_t>(shape.peak * shape.peak);
    std::ranges::transform(values, shape.row(0, 0), [top](Phasor value) {
        const std::int32_t steps = (top - std::bit_cast<std::int32_t>(value.power()) + (1 << 19)) >> 20;
        return HeldPartials::Point{static_cast<std::uint8_t>(static_cast<int>(256 * value.turns() + 256.5f)),
                                   static_cast<std::uint8_t>(std::clamp(steps, 0, 255))};
    });
    return shape;
}

ReleasePartials PartialTracker::trackRelease(std::span<const std::vector<float>> audio, std::size_t cueFrame,
                                             ReleasePartials shape, std::vector<char>& storage) const {
    std::vector<std::ptrdiff_t> frames(shape.knots);
    for (std::size_t knot = 0; knot < frames.size(); ++knot)
        frames[knot] = static_cast<std::ptrdiff_t>(cueFrame + knot * shape.hop) + shape.firstFrame;
    const auto values = measure(audio, frames, cueFrame);
    shape.partials = static_cast<std::uint32_t>(paces.size());
    shape.scale = largestOf(values) / 32000;
    storage.resize(shape.bytesNeeded());
    shape.bytes = storage;
    std::ranges::transform(values, shape.row(0, 0), [steps = 1 / shape.scale](Phasor value) {
        return ReleasePartials::Point{static_cast<std::int16_t>(value.re * steps),
                                      static_cast<std::int16_t>(value.im * steps)};
    });
    return shape;
}

} // namespace pallet
