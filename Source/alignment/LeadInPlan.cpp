#include "alignment/LeadInPlan.h"

#include "alignment/JoinSearch.h"
#include "base/Numbers.h"

namespace pallet {
namespace {

/// The lengths of a lead-in, in the release's frames.
struct LeadInShape {
    LeadInShape(double periodFrames, int rateHz)
        : search(periodFrames, rateHz), lag(wholePeriods(periodFrames, rateHz / 1000.0)),
          splice(static_cast<std::size_t>(std::max(periodFrames / 4, rateHz / 1000.0))),
          compared(static_cast<std::size_t>(std::max(lag, rateHz * 0.003))) {}

    SearchShape search;
    double lag;           ///< what is repeated: whole periods, and at least a millisecond
    std::size_t splice;   ///< short, as the two sounds meet where they fit best
    std::size_t compared; ///< the opening by which a fit is judged
};

/// How long the release takes to come near the power that it has some whole periods later. Editors often
/// leave a little silence or a fade-in there, which would click if it were repeated or spliced onto. None if
/// it is long.
std::optional<std::size_t> fadeInFrames(const Parting& parting, const LeadInShape& shape) {
    constexpr double nearShare = 0.6, silentShare = 1e-4;
    constexpr std::size_t fewestFrames = 4;
    const std::size_t most = parting.release.rateHz / 50;
    const auto later =
        static_cast<std::size_t>(std::lround(wholePeriods(shape.lag, static_cast<double>(most) / 4)));
    double own = 0, usual = 0;
    for (std::size_t frame = 0; frame < most && frame + later < parting.range.frames(); ++frame) {
        for (const auto& channel : parting.release.audio) {
            own += std::pow(channel[parting.range.first + frame], 2);
            usual += std::pow(channel[parting.range.first + frame + later], 2);
        }
        if (frame >= fewestFrames && own > nearShare * usual)
            return frame > fewestFrames ? frame : 0;
        if (own < silentShare * usual) // what follows a silence need not make up for it
            own = usual = 0;
    }
    return std::nullopt;
}

Parting skipping(Parting parting, std::size_t frames) {
    parting.range.first += std::min(frames, parting.range.frames());
    return parting;
}

/// Whether the opening is like what follows it.
bool bearsRepeating(const Parting& parting, const LeadInShape& shape) {
    constexpr double leastCorrelation = 0.3, leastPowerShare = 0.5;
    const auto cue = static_cast<double>(parting.range.first);
    const auto frames = static_cast<std::size_t>(shape.lag);
    const Channels first = takenFrom(parting.release.audio, cue, frames),
                   second = takenFrom(parting.release.audio, cue + shape.lag, frames);
    return powerOf(first, 0, frames) > leastPowerShare * powerOf(second, 0, frames) &&
           correlationCurve(second, first, frames).front() > leastCorrelation;
}

/// Overlapping copies of the opening, which add up to a steady sound and then fall over the splice.
Channels repeatedOpening(const Parting& parting, const LeadInShape& shape, std::size_t frames) {
    const Channels& audio = parting.release.audio;
    Channels sum(audio.size(), std::vector<float>(frames + shape.splice));
    const auto splice = static_cast<double>(shape.splice);
    for (int copy = 1; (copy - 1) * shape.lag < static_cast<double>(frames) + splice; ++copy) {
        const double start = static_cast<double>(frames) - copy * shape.lag;
        const auto first = static_cast<std::size_t>(std::max(0.0, std::ceil(start))),
                   end = std::min(sum[0].size(),
                                  static_cast<std::size_t>(std::ceil(start + shape.lag + splice)));
        const double skipped = static_cast<double>(first) - start;
        const Channels piece =
            takenFrom(audio, static_cast<double>(parting.range.first) + skipped, end - first);
        for (std::size_t i = 0; i < end - first; ++i) {
            const double age = skipped + static_cast<double>(i);
            const auto weight =
                static_cast<float>(raisedCosine(std::min(age, shape.lag + splice - age) / splice));
            for (std::size_t c = 0; c < sum.size(); ++c)
                sum[c][first + i] += weight * piece[c][i];
        }
    }
    return sum;
}

/// The held sound up to `position`, at the release's level, and falling over the splice.
Channels borrowedSustain(const Parting& parting, const LeadInShape& shape, std::size_t frames,
                         double position) {
    Channels piece =
        takenFrom(parting.held.audio, position - static_cast<double>(frames), frames + shape.compared);
    const double gain =
        std::sqrt(powerOf(parting.release.audio, parting.range.first, parting.range.first + shape.compared) /
                  std::max(powerOf(piece, frames, frames + shape.compared), 1e-20));
    for (auto& channel : piece) {
        channel.resize(frames + shape.splice);
        for (std::size_t i = 0; i < channel.size(); ++i)
            channel[i] *=
                static_cast<float>(i < frames ? gain
                                              : gain * raisedCosine(static_cast<double>(channel.size() - i) /
                                                                    static_cast<double>(shape.splice)));
    }
    return piece;
}

std::size_t framesOf(LeadIn::Kind kind, const LeadInShape& shape, int rateHz) {
    return shape.search.reach +
           (kind == LeadIn::Kind::sustain ? static_cast<std::size_t>(earliestEntrySeconds * rateHz) : 0);
}

bool canLendSustain(const Parting& parting) {
    return parting.held.rateHz == parting.release.rateHz &&
           parting.held.audio.size() == parting.release.audio.size();
}

bool hasALead(const Parting& parting, const LeadInShape& shape) {
    return parting.range.first >= shape.search.reach / 2;
}

bool isLongEnough(const Parting& parting, const LeadInShape& shape) {
    return parting.range.frames() >= 2 * shape.search.framesNeeded();
}

} // namespace

LeadInPlan LeadInPlan::choose(const Parting& whole) {
    const HeldSound& held = whole.held;
    const int rateHz = whole.release.rateHz;
    LeadInPlan plan{.periodFrames = whole.periodFrames * rateHz / held.rateHz};
    if (plan.periodFrames <= 0)
        return {};
    const LeadInShape shape(plan.periodFrames, rateHz);
    const auto fadeIn = hasALead(whole, shape) ? std::nullopt : fadeInFrames(whole, shape);
    plan.skippedFrames = fadeIn.value_or(0);
    const Parting parting = skipping(whole, plan.skippedFrames);
    if (!fadeIn || !isLongEnough(parting, shape))
        return {};

    const SearchShape search(parting.periodFrames, held.rateHz);
    const std::size_t channels = std::max(held.audio.size(), parting.release.audio.size());
    const Channels opening =
        conform({parting.release.audio, parting.range, rateHz}, held.rateHz, channels, search.framesNeeded());
    const FrameRange before = stretchBefore(held, parting.longestNoteSeconds);
    const auto fitOf = [&](std::size_t offset, std::size_t frames, std::size_t first, std::size_t positions) {
        Channels stretch = excerpt(held.audio, static_cast<std::ptrdiff_t>(first),
                                   static_cast<std::ptrdiff_t>(first + positions + frames));
        stretch.resize(channels, Channels::value_type(stretch[0]));
        const auto start = static_cast<std::ptrdiff_t>(offset);
        return findBestFit(stretch, excerpt(opening, start, start + static_cast<std::ptrdiff_t>(frames)));
    };

    // Without a lead, a low pipe is entered up to a period late. If it closes within that time, its own
    // opening is no likeness of the sustain either.
    constexpr double closedDb = -7, plainlyDb = 1.5;
    const std::size_t first =
        std::max(before.first, framesOf(LeadIn::Kind::sustain, shape, rateHz) + plan.skippedFrames);
    if (search.period * 100 >= held.rateHz && canLendSustain(parting) && first + search.reach <= before.end)
        if (const double lateDb =
                mismatchDb(fitOf(search.reach / 2, search.window, first, 2 * search.window).correlation);
            lateDb > closedDb)
            if (const BestFit best = fitOf(0, shape.compared, first, before.end - first);
                best.correlation >= leastUsefulCorrelation &&
                mismatchDb(best.correlation) < lateDb - plainlyDb)
                return {LeadIn::Kind::sustain, plan.periodFrames, plan.skippedFrames,
                        static_cast<double>(first) + best.position};

    if (bearsRepeating(parting, shape) &&
        fitOf(0, search.window, before.first, 2 * search.window).correlation >= leastUsefulCorrelation)
        plan.kind = LeadIn::Kind::opening;
    return plan;
}

LeadIn LeadInPlan::make(const Parting& whole) const {
    const Parting parting = skipping(whole, skippedFrames);
    if (kind == LeadIn::Kind::absent || (kind == LeadIn::Kind::sustain && !canLendSustain(parting)))
        return {};
    const Recording& release = parting.release;
    const LeadInShape shape(periodFrames, release.rateHz);
    if (hasALead(whole, shape) || !isLongEnough(parting, shape))
        return {};
    const std::size_t frames = framesOf(kind, shape, release.rateHz) + skippedFrames;
    LeadIn leadIn{kind, frames - skippedFrames,
                  kind == LeadIn::Kind::opening ? repeatedOpening(parting, shape, frames)
                                                : borrowedSustain(parting, shape, frames, position)};
    const float fullScale = std::max(
        32767.0f / 32768,
        release.bits < 32 ? 0 : 2 * peakOf(release.audio, parting.range.first, parting.range.first + frames));
    for (std::size_t c = 0; c < leadIn.audio.size(); ++c) {
        for (std::size_t i = 0; i < shape.splice; ++i)
            leadIn.audio[c][frames + i] +=
                release.audio[c][parting.range.first + i] *
                static_cast<float>(raisedCosine(static_cast<double>(i) / static_cast<double>(shape.splice)));
        for (float& value : leadIn.audio[c])
            value = std::clamp(value, -fullScale, fullScale);
    }
    return leadIn;
}

} // namespace pallet
