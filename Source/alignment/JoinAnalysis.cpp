#include "alignment/JoinAnalysis.h"

#include "alignment/FadeTrial.h"
#include "alignment/Haste.h"
#include "alignment/PartialTracker.h"
#include "alignment/Turning.h"
#include "base/Numbers.h"

namespace pallet {
namespace {

/// The microphones side by side as one recording of many channels, each in stereo so that all weigh alike.
void append(Channels& all, const Channels& microphone) {
    all.push_back(microphone.front());
    all.push_back(microphone.back());
}

HeldSound together(std::span<const JoinSource> sources) {
    HeldSound all = sources.front().held;
    all.audio.clear();
    for (const auto& source : sources)
        append(all.audio, source.held.audio);
    return all;
}

ReleaseMap sharedMap(std::span<const JoinSource> sources, const HeldSound& held, std::size_t index,
                     double periodFrames, JoinMethod method, Arena& arena) {
    JoinTarget first = sources.front().targets[index];
    first.leadFrames = method == JoinMethod::turned ? first.leadFrames : 0;
    if (sources.size() == 1)
        return buildReleaseMap(held, periodFrames, first, arena);
    std::size_t lead = first.leadFrames, frames = first.range.frames();
    for (const auto& source : sources) {
        lead = std::min(lead, source.targets[index].leadFrames);
        frames = std::min(frames, source.targets[index].range.frames());
    }
    constexpr std::size_t context = 64; // for the resampler
    Channels all;
    for (const auto& source : sources) {
        const JoinTarget& target = source.targets[index];
        append(all, excerpt(target.audio, static_cast<std::ptrdiff_t>(target.range.first - lead - context),
                            static_cast<std::ptrdiff_t>(target.range.first + frames)));
    }
    return buildReleaseMap(held, periodFrames,
                           {.audio = all,
                            .range = {context + lead, context + lead + frames},
                            .rateHz = first.rateHz,
                            .sameRecording = first.sameRecording,
                            .leadFrames = lead,
                            .longestNoteSeconds = first.longestNoteSeconds},
                           arena);
}

ReleasePartials releaseShape(const ReleaseMap& map, double window, int rateHz) {
    ReleasePartials shape{.hop = static_cast<std::uint32_t>(std::max(window / 4, rateHz * 0.00075)),
                          .firstFrame = -static_cast<std::int32_t>(map.leadFrames)};
    const double span = map.reachFrames + std::max(2.0 * map.windowFrames, turnSeconds * rateHz);
    shape.knots = static_cast<std::uint32_t>(span / shape.hop) + 2;
    return shape;
}

/// The closest knots, for the most partials, that fit the room. `partials` is 0 if nothing does.
HeldPartials heldShape(const JoinSource& source, const std::vector<Handover>& handovers, std::size_t partials,
                       double window) {
    const HeldSound& held = source.held;
    const double sampleBytes = std::max(source.fileBits, 16) / 8.0;
    double room = mostAnalysisShare * static_cast<double>(held.frames * held.audio.size()) * sampleBytes,
           ofReleases = 0;
    for (std::size_t index = 0; index < handovers.size(); ++index) {
        const JoinTarget& target = source.targets[index];
        room += mostAnalysisShare * target.framesToItsCredit * static_cast<double>(target.audio.size()) *
                    sampleBytes -
                static_cast<double>(handovers[index].map.bytes.size() + sizeof(Handover));
        ofReleases += static_cast<double>(handovers[index].release.knots *
                                          (target.audio.size() * sizeof(ReleasePartials::Point) + 1));
    }
    const double speechFrames = static_cast<double>(std::min<std::size_t>(
        held.startFrame + static_cast<std::size_t>(speechSeconds * held.rateHz), held.frames));
    const double restFrames = static_cast<double>(held.frames) + 2 * window - speechFrames,
                 longestHop = std::max(window, held.rateHz / 40.0);
    HeldPartials shape{.channels = static_cast<std::uint32_t>(held.audio.size()),
                       .speechHop = static_cast<std::uint32_t>(std::max(window / 2, held.rateHz / 200.0))};
    shape.speechKnots = static_cast<std::uint32_t>(speechFrames / shape.speechHop);
    for (; partials > 0; --partials) {
        const double knots = (room / static_cast<double>(partials) - ofReleases - sizeof(Phase)) /
                                 (sizeof(HeldPartials::Point) * shape.channels) -
                             shape.speechKnots - 3;
        if (knots * longestHop < restFrames)
            continue;
        shape.partials = static_cast<std::uint32_t>(partials);
        shape.sustainHop = static_cast<std::uint32_t>(
            std::ceil(std::max({restFrames / knots, window, held.rateHz / 100.0})));
        shape.knots = shape.speechKnots + static_cast<std::uint32_t>(restFrames / shape.sustainHop) + 3;
        break;
    }
    return shape;
}

ReleasePartials trackRelease(const PartialTracker& tracker, const JoinTarget& target,
                             const Handover& handover, double window, int rateHz,
                             std::vector<char>& storage) {
    const ReleaseMap& map = handover.map;
    const auto before = static_cast<std::size_t>(
        std::min(map.leadFrames + window, static_cast<double>(target.leadFrames) / map.rateRatio));
    ReleasePartials shape = handover.release;
    shape.channels = static_cast<std::uint32_t>(target.audio.size());
    const auto frames = before + std::size_t{shape.knots} * shape.hop + static_cast<std::size_t>(window) + 2;
    return tracker.trackRelease(conform(target, rateHz, 1, frames, before), before, shape, storage);
}

std::span<char> keep(std::span<const char> bytes, Arena& arena) {
    const auto kept = arena.allocate(bytes.size());
    std::ranges::copy(bytes, kept.begin());
    return kept;
}

/// Gives the aligned hand-overs their fades, and their partials where turning helps.
void addTurning(std::span<const JoinSource> sources, const HeldSound& all, double periodFrames,
                std::vector<std::vector<Handover>>& handovers, Arena& arena) {
    const double window = partialWindowFrames(periodFrames, all.rateHz);
    std::vector<std::size_t> aligned;
    for (std::size_t index = 0; index < handovers.front().size(); ++index)
        if (handovers.front()[index].map.kind == ReleaseMap::Kind::aligned &&
            sources.front().targets[index].isRelease())
            aligned.push_back(index);
    if (aligned.empty() || static_cast<double>(all.audio[0].size()) < window + 2)
        return;
    auto paces = choosePartials(all, periodFrames);
    const double shortWindow = closingWindowFrames(paces, periodFrames, all.rateHz);
    std::vector<HeldPartials> held;
    for (std::size_t microphone = 0; microphone < sources.size(); ++microphone) {
        for (const std::size_t index : aligned)
            handovers[microphone][index].release =
                releaseShape(handovers[microphone][index].map, shortWindow, all.rateHz);
        held.push_back(heldShape(sources[microphone], handovers[microphone], paces.size(), window));
    }
    HeldPartials shape = std::ranges::min(
        held, {}, [](const HeldPartials& own) { return std::pair(own.partials, own.knots); });
    paces.resize(shape.partials);
    const PartialTracker tracker(paces, window), quickTracker(paces, shortWindow);
    std::vector<std::vector<char>> heldStorage(sources.size()), releaseStorage(sources.size());
    for (std::size_t microphone = 0; microphone < sources.size() && !paces.empty(); ++microphone) {
        shape.channels = held[microphone].channels;
        held[microphone] = tracker.trackHeld(sources[microphone].held.audio, shape, heldStorage[microphone]);
    }
    for (const std::size_t index : aligned) {
        std::vector<Microphone> microphones;
        for (std::size_t microphone = 0; microphone < sources.size() && !paces.empty(); ++microphone) {
            Handover& handover = handovers[microphone][index];
            handover.release = trackRelease(quickTracker, sources[microphone].targets[index], handover,
                                            shortWindow, all.rateHz, releaseStorage[microphone]);
            microphones.push_back({&held[microphone], &handover.release, 1});
        }
        ReleaseMap map = handovers.front()[index].map;
        const bool helps = !paces.empty() && tryFades(map, microphones, all);
        const auto haste = helps ? keep(planHaste(microphones, all.rateHz), arena) : std::span<char>();
        for (std::size_t microphone = 0; microphone < sources.size(); ++microphone) {
            Handover& handover = handovers[microphone][index];
            handover.map = map;
            if (!helps) {
                handover.release = {};
                continue;
            }
            if (held[microphone].bytes.data() == heldStorage[microphone].data())
                held[microphone].bytes = keep(held[microphone].bytes, arena);
            handover.held = held[microphone];
            handover.release.bytes = keep(handover.release.bytes, arena);
            handover.release.haste = haste;
        }
    }
}

} // namespace

std::vector<std::vector<Handover>> analyseJoins(std::span<const JoinSource> sources, double periodFrames,
                                                JoinMethod method, Arena& arena) {
    const auto combined = sources.size() > 1 ? std::optional(together(sources)) : std::nullopt;
    const HeldSound& all = combined ? *combined : sources.front().held;
    std::vector<std::vector<Handover>> handovers(sources.size());
    for (std::size_t index = 0; index < sources.front().targets.size(); ++index) {
        const ReleaseMap map = sharedMap(sources, all, index, periodFrames, method, arena);
        for (std::size_t microphone = 0; microphone < sources.size(); ++microphone) {
            const HeldSound& held = sources[microphone].held;
            const JoinTarget& target = sources[microphone].targets[index];
            const bool ownNoise = map.kind == ReleaseMap::Kind::onset;
            handovers[microphone].push_back(
                {map, SlopeTable::build(held, target),
                 TailLevel::build(held, periodFrames, ownNoise ? Decay() : target.decay,
                                  target.longestNoteSeconds)});
        }
    }
    if (method == JoinMethod::turned)
        addTurning(sources, all, periodFrames, handovers, arena);
    return handovers;
}

std::size_t estimatePartialBytes(std::size_t heldFrames, int channels, int rateHz, int releases) {
    constexpr std::size_t usualPartials = 8, heldKnotsASecond = 100, releaseKnots = 80;
    const std::size_t held =
        heldFrames * heldKnotsASecond / std::max(rateHz, 1) * sizeof(HeldPartials::Point);
    return usualPartials *
           (channels * (held / releases + releaseKnots * sizeof(ReleasePartials::Point)) + releaseKnots);
}

} // namespace pallet
