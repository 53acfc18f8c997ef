#include "alignment/Analyser.h"

#include "alignment/EarlyEntry.h"
#include "base/Numbers.h"

#include <functional>

namespace pallet {
namespace {

constexpr float placeholderPeak = 4.5f / 32768; // builders pad key noises with loops of a few steps

/// The value below which `share` of the sustain's matches lie.
template <class Measure>
float quantile(std::span<const Match> matches, double share, Measure measure) {
    std::vector<float> values(matches.size());
    std::ranges::transform(matches, values.begin(),
                           [&](const Match& match) { return std::invoke(measure, match); });
    const auto at =
        values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, at);
    return *at;
}

float levelRatio(const Match& match) {
    return match.heldLevel / match.releaseLevel;
}

/// How much of a steady difference in level was meant. A pipe's own wavering and the first of its decay come
/// to a few dB, and are matched; a builder who wants a softer or louder release goes further, and is obeyed.
double intendedRatio(std::span<const Match> before, double firstLevel, bool sameRecording) {
    const double typical = quantile(before, 0.5, levelRatio);
    const double softest = quantile(before, 0.02, &Match::heldLevel),
                 loudest = quantile(before, 0.98, &Match::heldLevel);
    const double beyondDb = dbFromGain(std::max(softest / std::max(firstLevel, 1e-12), firstLevel / loudest));
    const double accidentDb = sameRecording ? 9 : 2, intentDb = sameRecording ? 12 : 3;
    return std::pow(typical, std::clamp((beyondDb - accidentDb) / (intentDb - accidentDb), 0.0, 1.0));
}

/// A release that bursts out above the held sound is an event of its own, such as a key's knock.
bool isOwnNoise(const HeldSound& held, const Loop& loop, const JoinTarget& target) {
    const std::size_t first = target.range.first;
    const auto burst = peakOf(target.audio, first, std::min(target.range.end, first + target.rateHz / 2));
    return burst > 3 * peakOf(held.audio, loop.start, loop.end + 1);
}

/// How far before the cue the search starts: not at all, if the sound there is a fade-in or a silence.
std::size_t usableLead(const JoinTarget& target, const SearchShape& shape, double rateRatio) {
    const auto lead =
        std::min(static_cast<std::size_t>(ReleaseMap::usualLeadShare * static_cast<float>(shape.reach)),
                 static_cast<std::size_t>(static_cast<double>(target.leadFrames) / rateRatio));
    const std::size_t cue = target.range.first,
                      own = static_cast<std::size_t>(static_cast<double>(lead) * rateRatio);
    const auto span = static_cast<std::size_t>(static_cast<double>(shape.reach) * rateRatio);
    return lead > 0 && powerOf(target.audio, cue - own, cue - own + span) >
                           0.6 * powerOf(target.audio, cue, cue + span)
               ? lead
               : 0;
}

std::size_t earlyEntry(const Channels& held, const Loop& loop, int rateHz, const JoinTarget& target,
                       const SearchShape& shape) {
    const std::size_t lead = target.leadFrames * rateHz / target.rateHz;
    if (shape.period == 0 || lead <= shape.reach)
        return 0;
    const auto most = std::min(lead - shape.reach, static_cast<std::size_t>(earliestEntrySeconds * rateHz));
    const auto start = static_cast<std::ptrdiff_t>(loop.start);
    const std::size_t before = shape.reach + most;
    return measureEarlyEntry(excerpt(held, start, start + static_cast<std::ptrdiff_t>(4 * shape.window)),
                             conform(target, rateHz, held.size(), before + shape.reach, before), before, most,
                             shape);
}

} // namespace

Channels conform(const JoinTarget& target, int rateHz, std::size_t channels, std::size_t frames,
                 std::size_t before) {
    const double step = 1.0 * target.rateHz / rateHz,
                 start = static_cast<double>(target.range.first) - step * static_cast<double>(before);
    const auto first = static_cast<std::ptrdiff_t>(start);
    Channels result = target.rateHz == rateHz
                          ? excerpt(target.audio, first, first + static_cast<std::ptrdiff_t>(frames))
                          : takenFrom(target.audio, start, frames, step);
    while (result.size() < channels)
        result.push_back(result.front());
    return result;
}

FrameRange stretchBefore(const HeldSound& held, double longestNoteSeconds) {
    const auto frameAt = [&](double seconds, std::size_t latest) {
        return static_cast<std::size_t>(std::min(static_cast<double>(held.startFrame) + seconds * held.rateHz,
                                                 static_cast<double>(latest)));
    };
    return {frameAt(longestNoteSeconds / 2, std::ranges::min(held.loops).start),
            frameAt(longestNoteSeconds, held.frames)};
}

ReleaseMap buildReleaseMap(const HeldSound& held, double periodFrames, const JoinTarget& target,
                           Arena& arena) {
    SearchShape shape(periodFrames, held.rateHz);
    ReleaseMap map{.hopFrames = static_cast<std::uint32_t>(shape.hop),
                   .periodFrames = static_cast<float>(periodFrames),
                   .reachFrames = static_cast<float>(shape.reach),
                   .windowFrames = static_cast<float>(shape.window),
                   .rateRatio = static_cast<float>(1.0 * target.rateHz / held.rateHz)};
    const Loop loop = std::ranges::min(held.loops);
    const auto available =
        static_cast<std::size_t>(static_cast<double>(target.range.frames()) / map.rateRatio);
    if (peakOf(held.audio, loop.start, held.frames) <= placeholderPeak || !shape.fitInto(available))
        return map;
    map.windowFrames = static_cast<float>(shape.window);

    // Mono feeds both sides, so beside stereo it is compared as two equal channels.
    const std::size_t channels = std::max(held.audio.size(), target.audio.size());
    const Channels widened = channels > held.audio.size() ? Channels(2, held.audio[0]) : Channels();
    const Channels& heldAudio = widened.empty() ? held.audio : widened;
    const std::size_t usual = usableLead(target, shape, map.rateRatio);
    const std::size_t lead =
        usual + (usual > 0 ? earlyEntry(heldAudio, loop, held.rateHz, target, shape) : 0);
    map.leadFrames = static_cast<float>(lead);
    const auto release = conform(target, held.rateHz, channels, shape.framesNeeded(), lead);

    auto matches = findMatches(heldAudio, held.frames, release, shape, true);
    const auto sustain = [&] { return std::span<const Match>(matches).subspan(loop.start / shape.hop); };
    const float typical = quantile(sustain(), 0.5, &Match::correlation);
    const bool alike = typical >= leastUsefulCorrelation;
    if ((!alike || periodFrames == 0) && isOwnNoise(held, loop, target))
        return map;
    // In a large room a pipe's partials wander so far apart that no offset fits, but they can still be
    // turned.
    constexpr float leastTurnableCorrelation = 0.2f;
    const bool aligns = alike || (periodFrames > 0 && typical >= leastTurnableCorrelation);
    map.kind = aligns ? ReleaseMap::Kind::aligned : ReleaseMap::Kind::blended;
    if (!aligns) {
        map.leadFrames = 0;
        matches = findMatches(heldAudio, held.frames,
                              conform(target, held.rateHz, channels, shape.framesNeeded()), shape, false);
    }
    map.typicalCorrelation = quantile(sustain(), 0.5, &Match::correlation);
    map.worstCorrelation = quantile(sustain(), 0.05, &Match::correlation);

    const double firstLevel = std::sqrt(powerOf(release, usual, usual + shape.window));
    const FrameRange before = stretchBefore(held, target.longestNoteSeconds);
    const double intended =
        intendedRatio(std::span(matches).subspan(before.first / shape.hop, before.frames() / shape.hop + 2),
                      firstLevel, target.sameRecording && aligns);
    // A noise may begin with a bang; its release should not be raised to meet that.
    const double ceiling = periodFrames > 0 ? mostJoinGain : 1.5;
    map.bytes = arena.allocate(matches.size() * sizeof(ReleaseMap::Entry));
    std::ranges::transform(
        matches, reinterpret_cast<ReleaseMap::Entry*>(map.bytes.data()), [&](const Match& match) {
            using Entry = ReleaseMap::Entry;
            const double gain = std::min(levelRatio(match) / intended, ceiling);
            return Entry{match.offset, static_cast<std::uint16_t>(std::lrint(gain / Entry::gainUnit)),
                         static_cast<std::uint16_t>(std::lrint(match.correlation / Entry::correlationUnit))};
        });
    return map;
}

std::size_t estimateMapBytes(std::size_t heldFrames, int rateHz) {
    return (heldFrames / SearchShape(0, rateHz).hop + 2) * sizeof(ReleaseMap::Entry);
}

} // namespace pallet
