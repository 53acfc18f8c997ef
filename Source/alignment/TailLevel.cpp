#include "alignment/TailLevel.h"

#include "base/Numbers.h"
#include "dsp/transform/PeakKernels.h"

namespace pallet {
namespace {

/// A pipe's power in blocks of whole periods, of at least 20 ms. It is taken from the change over an eighth
/// of a period, which keeps a blower's rumble out and gives the upper partials a say.
class PowerMeter {
public:
    PowerMeter(const Channels& measured, double periodFrames, int rateHz)
        : blockFrames(static_cast<std::size_t>(std::lround(wholePeriods(periodFrames, rateHz / 50.0)))),
          blockSeconds(static_cast<double>(blockFrames) / rateHz), audio(measured),
          lag(std::max<std::size_t>(1, static_cast<std::size_t>(periodFrames / 8))) {}

    [[nodiscard]] bool fits(std::size_t first, std::size_t end) const {
        return first + blockFrames + lag <= end;
    }

    /// Of the block that starts there.
    [[nodiscard]] double at(std::size_t first) const {
        const auto dot = vectorPeakKernels().dot;
        double sum = 0;
        for (const auto& channel : audio) {
            const float *early = &channel[first], *late = early + lag;
            sum += double{dot(early, early, blockFrames)} + dot(late, late, blockFrames) -
                   2.0 * dot(early, late, blockFrames);
        }
        return std::max(sum, 1e-20);
    }

    const std::size_t blockFrames;
    const double blockSeconds;

private:
    const Channels& audio;
    std::size_t lag;
};

/// The slope of the straight line that fits evenly spaced values best.
double slopeOf(const std::vector<double>& values) {
    double products = 0, squares = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double fromMiddle = static_cast<double>(i) - static_cast<double>(values.size() - 1) / 2;
        products += fromMiddle * values[i];
        squares += fromMiddle * fromMiddle;
    }
    return products / squares;
}

/// From 0 at `zeroAt` to 1 at `oneAt`, in equal ratios.
double shareBetween(double value, double zeroAt, double oneAt) {
    return std::clamp(std::log(value / zeroAt) / std::log(oneAt / zeroAt), 0.0, 1.0);
}

/// How full the room is after a note, as a share of the power that a long one gives it.
class RoomFill {
public:
    RoomFill(const HeldSound& held, double periodFrames, double powerRate) : rate(powerRate) {
        constexpr std::size_t sustainBlocks = 24;
        const PowerMeter meter(held.audio, periodFrames, held.rateHz);
        const std::size_t loopStart = std::ranges::min(held.loops).start;
        const auto plainAt = [&](std::size_t first) {
            return powerOf(held.audio, first, first + meter.blockFrames);
        };
        double sustain = 0, plainSustain = 1e-20;
        for (std::size_t block = 0; block < sustainBlocks; ++block) {
            const std::size_t at = loopStart + (held.frames - loopStart) * block / sustainBlocks;
            sustain += meter.at(at) / sustainBlocks;
            plainSustain += plainAt(at) / sustainBlocks;
        }
        blockSeconds = meter.blockSeconds;
        double loudest = 0;
        for (std::size_t at = held.startFrame; at < loopStart && !hasSettled(); at += meter.blockFrames) {
            loudest = std::max(loudest, plainAt(at) / plainSustain);
            speech.push_back({meter.at(at) / sustain, loudest});
        }
    }

    /// Two guesses are weighed. The recording shows how this pipe speaks, but its level wanders by chance in
    /// a room; the room's rate alone is steady, but knows nothing of a slow pipe.
    [[nodiscard]] double after(double seconds) const {
        constexpr double recordedWeight = 0.3, usualDelaySeconds = 0.02;
        const double byRate = -std::expm1(-rate * std::max(seconds - usualDelaySeconds, seconds / 3));
        const double heard = recorded(seconds);
        const double fill =
            std::pow(std::min(1.0, heard), recordedWeight) * std::pow(byRate, 1 - recordedWeight);
        // Chance goes only so far: a struck sound leaves more than its loop would, and one that has hardly
        // spoken less.
        constexpr double chanceBelow = 3, chanceAbove = 2;
        const double least = byRate * heard / -std::expm1(-quicker * rate * seconds) / chanceBelow;
        return std::min(std::max(fill, least), chanceAbove * loudestBy(seconds));
    }

private:
    struct Block {
        double power, loudestYet; ///< over the sustain's; the second is of the plain sound
    };

    static constexpr double quicker = 3;

    /// A pipe soon has, and from then on only wanders. A harp or a swelling effect may take much longer.
    [[nodiscard]] bool hasSettled() const {
        constexpr double soonestSeconds = 1.5, latelySeconds = 0.5, wandering = 2;
        const double seconds = countOf(speech) * blockSeconds;
        if (seconds < soonestSeconds)
            return false;
        const auto lately =
            std::span(speech).last(1 + static_cast<std::size_t>(latelySeconds / blockSeconds));
        double power = 0;
        for (const Block& block : lately)
            power += block.power / countOf(lately);
        return (power < wandering && power > 1 / wandering) || seconds > TailLevel::longestSeconds;
    }

    [[nodiscard]] double loudestBy(double seconds) const {
        const double place = seconds / blockSeconds - 0.5;
        if (place + 1 >= countOf(speech))
            return std::max(1.0, speech.empty() ? 1 : speech.back().loudestYet);
        const auto block = static_cast<std::size_t>(std::max(0.0, place));
        return std::lerp(speech[block].loudestYet, speech[std::min(block + 1, speech.size() - 1)].loudestYet,
                         std::max(0.0, place - static_cast<double>(block)));
    }

    /// The held sound already has the room's swelling in it, so it is smoothed for less than the room's time.
    [[nodiscard]] double recorded(double seconds) const {
        double fill = 0;
        for (std::size_t block = 0; seconds > 0; ++block) {
            const bool speaking = block < speech.size();
            const double span = speaking ? std::min(seconds, blockSeconds) : seconds;
            fill = std::lerp(speaking ? speech[block].power : 1, fill, std::exp(-quicker * rate * span));
            seconds -= span;
        }
        return fill;
    }

    double rate, blockSeconds = 0;
    std::vector<Block> speech;
};

} // namespace

Decay Decay::measure(const Channels& audio, FrameRange range, double periodFrames, int rateHz) {
    constexpr double closedSeconds = 0.08, fittedDb = 25, longestFitSeconds = 3, slowestRate = 0.5;
    if (periodFrames <= 0)
        return {};
    const PowerMeter meter(audio, periodFrames, rateHz);
    const std::size_t first = range.first + static_cast<std::size_t>(closedSeconds * rateHz),
                      end = std::min(range.end, first + static_cast<std::size_t>(longestFitSeconds * rateHz));
    constexpr std::size_t fewestBlocks = 4;
    std::vector<double> logs;
    const double lowest = -fittedDb / 10 * std::numbers::ln10;
    for (std::size_t at = first;
         meter.fits(at, end) && (logs.size() < fewestBlocks || logs.back() - logs.front() > lowest);
         at += meter.blockFrames)
        logs.push_back(std::log(meter.at(at)));
    const double rate = logs.size() < fewestBlocks ? 0 : -slopeOf(logs) / meter.blockSeconds;
    if (rate < slowestRate)
        return {};

    // A pipe rings for some tens of periods by itself, and what dies as fast as that is taken for the pipe.
    const double fallAPeriod = rate * std::max(periodFrames / rateHz, 0.008);
    const double afterClosing = std::exp(logs.front()) / meter.at(range.first);
    constexpr double pipesFall = 0.3, roomsFall = 0.12, faint = 3e-4, plain = 3e-3;
    return {static_cast<float>(rate),
            static_cast<float>(std::min(shareBetween(fallAPeriod, pipesFall, roomsFall),
                                        shareBetween(afterClosing, faint, plain)))};
}

double Decay::seconds() const {
    return 6 * std::numbers::ln10 / powerRate;
}

TailLevel TailLevel::build(const HeldSound& held, double periodFrames, Decay decay,
                           double longestNoteSeconds) {
    TailLevel level{decay};
    if (decay.roomShare == 0 || periodFrames <= 0)
        return {{decay.powerRate, 0}};
    constexpr double recordedAtShare = 0.75; // builders set the limit somewhat above the note that they took
    const RoomFill fill(held, periodFrames, decay.powerRate);
    const double recorded = std::max(
        fill.after(std::clamp(recordedAtShare * longestNoteSeconds, shortestSeconds, 10 * longestSeconds)),
        1e-4);
    for (std::size_t knot = 0; knot < knots; ++knot) {
        const double seconds = shortestSeconds * std::pow(longestSeconds / shortestSeconds,
                                                          static_cast<double>(knot) / (knots - 1));
        level.gains[knot] =
            static_cast<float>(std::min(mostJoinGain, std::sqrt(fill.after(seconds) / recorded)));
    }
    return level;
}

float TailLevel::gainAfter(double noteSeconds, float joinGain) const {
    if (decay.roomShare == 0)
        return joinGain;
    const double place = (knots - 1) * shareBetween(noteSeconds, shortestSeconds, longestSeconds);
    const auto knot = std::min(static_cast<std::size_t>(place), knots - 2);
    const auto room =
        static_cast<float>(std::lerp(gains[knot], gains[knot + 1], place - static_cast<double>(knot)) *
                           std::min(1.0, noteSeconds / shortestSeconds));
    return decay.roomShare == 1 ? room
                                : std::pow(room, decay.roomShare) * std::pow(joinGain, 1 - decay.roomShare);
}

} // namespace pallet
