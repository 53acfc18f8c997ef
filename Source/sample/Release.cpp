#include "sample/Release.h"

#include "base/Numbers.h"
#include "base/Random.h"
#include "sample/Smoothness.h"

#include <bit>

namespace pallet {
namespace {

/// The head covers the join, which starts within 150 ms even on a 32' pipe.
std::size_t shortestHead(int rateHz) {
    return std::max<std::size_t>(rateHz * 3 / 20, 2 * CodedTail::blockFrames);
}

/// Pipes that are let go together then reach their tails' blocks at different moments.
std::size_t staggeredHead(const Recording& recording, FrameRange range) {
    const float sample = recording.audio[0][range.first];
    Random random(std::bit_cast<std::uint32_t>(sample) + (std::uint64_t{range.frames()} << 32));
    return shortestHead(recording.rateHz) + random.below(3 * CodedTail::blockFrames);
}

/// A release that is cut off while it still sounds would end in a click.
void softenEnd(Channels& audio, std::size_t end, std::size_t fadeFrames) {
    constexpr float inaudible = 3e-4f;
    const bool abrupt = peakOf(audio, end - std::min<std::size_t>(fadeFrames, 64), end) > inaudible;
    for (auto& channel : audio) {
        for (std::size_t i = 0; abrupt && i < fadeFrames; ++i)
            channel[end - 1 - i] *=
                static_cast<float>(raisedCosine(static_cast<double>(i) / static_cast<double>(fadeFrames)));
        std::fill(channel.begin() + static_cast<std::ptrdiff_t>(end), channel.end(), 0.0f);
    }
}

} // namespace

FrameRange findRelease(const RecordingHeader& header, const ReleaseMarkers& markers,
                       std::vector<std::string>& warnings) {
    auto cue = markers.cue ? markers.cue : header.cue;
    if (cue && *cue >= header.frames) {
        warnings.emplace_back("CuePoint lies past the end; ignored");
        cue = header.cue;
    }
    if (markers.insideAttack && (!cue || (header.loops.empty() && !markers.loopsEnd)))
        return {};
    FrameRange range{cue.value_or(0), header.frames};
    if (markers.end && (*markers.end <= range.first || *markers.end > header.frames))
        warnings.emplace_back("ReleaseEnd lies outside the release; ignored");
    else if (markers.end)
        range.end = *markers.end;
    if (!markers.insideAttack)
        return range;

    if (!markers.cue && !header.loops.empty() && range.first <= std::ranges::min(header.loops).start) {
        warnings.emplace_back("its cue comes before its loops, so it marks no release");
        return {};
    }
    if (range.frames() < static_cast<std::size_t>(header.rateHz / 40)) {
        warnings.emplace_back("under 25 ms follow its cue, which is too little for a release");
        return {};
    }
    return range;
}

FrameRange findDecayingRelease(const Recording& recording, const ReleaseMarkers& markers,
                               std::vector<std::string>& warnings) {
    const FrameRange range = findRelease(recording, markers, warnings);
    if (!markers.insideAttack || range.frames() == 0)
        return range;
    const std::size_t loopsEnd =
        markers.loopsEnd ? *markers.loopsEnd : std::ranges::max(recording.loops, {}, &Loop::end).end;
    const std::size_t quarter = range.frames() / 4;
    if (range.first >= loopsEnd || powerOf(recording.audio, range.end - quarter, range.end) <=
                                       powerOf(recording.audio, range.first, range.first + quarter) / 4)
        return range;
    warnings.emplace_back("its cue lies in a loop and its sound never dies away, so it marks no release");
    return {};
}

void LeadIn::layOver(Channels& release, std::size_t cueFrame) const {
    for (std::size_t c = 0; c < audio.size(); ++c)
        std::ranges::copy(audio[c], release[c].begin() + static_cast<std::ptrdiff_t>(cueFrame - frames));
}

std::size_t leadOf(const RecordingHeader& header, FrameRange range, const LeadIn& leadIn) {
    if (leadIn.frames > 0)
        return leadIn.frames;
    const double seconds =
        std::clamp(2 / hzFromNote(header.note.value_or(0)), 0.015, 0.065) + earliestEntrySeconds;
    return std::min(range.first, static_cast<std::size_t>(seconds * header.rateHz));
}

Release storeRelease(const Recording& recording, FrameRange range, MemoryMode mode, Arena& arena,
                     const LeadIn& leadIn) {
    constexpr std::size_t guard = SampleView::guardFrames;
    const std::size_t lead = leadOf(recording, range, leadIn), frames = lead + range.frames();
    Release release{.frames = static_cast<std::uint32_t>(frames),
                    .leadFrames = static_cast<std::uint32_t>(lead),
                    .cueInFile = static_cast<std::uint32_t>(range.first),
                    .rateHz = recording.rateHz,
                    .leadIn = leadIn.kind};
    auto audio = excerpt(recording.audio, static_cast<std::ptrdiff_t>(range.first - lead - guard),
                         static_cast<std::ptrdiff_t>(range.end + guard));
    leadIn.layOver(audio, guard + lead);
    softenEnd(audio, guard + frames, std::min<std::size_t>(frames / 4, recording.rateHz / 100));

    release.levels.resize(frames / Release::levelStepFrames + 1);
    double loudest = 0;
    for (std::size_t i = release.levels.size(); i-- > 0;) {
        const std::size_t first = guard + i * Release::levelStepFrames;
        loudest = std::max(loudest, powerOf(audio, first, first + Release::levelStepFrames));
        release.levels[i] = static_cast<float>(std::sqrt(loudest));
    }

    const std::uint32_t smoothFrom = findSmoothFrom(audio);
    // The tail starts a guard before the head ends, so that the filter finds its context on either side.
    if (const std::size_t head = staggeredHead(recording, range);
        mode == MemoryMode::compact && head < frames) {
        release.tail = CodedTail::encode(audio, head, release.levels.front(), recording.bits, arena);
        if (!release.tail.empty())
            for (auto& channel : audio)
                channel.resize(head + 2 * guard);
    }
    release.head = StoredAudio::store(audio, recording.bits, mode, arena);
    release.head.smoothFrom = smoothFrom;
    return release;
}

Channels Release::read(std::size_t count) const {
    auto audio = head.read(0, count);
    if (tail.empty())
        return audio;
    const auto decoder = std::make_unique<TailDecoder>();
    decoder->start(tail);
    for (std::size_t frame = head.frames; frame < std::min<std::size_t>(count, frames); ++frame) {
        if (frame - head.frames >= decoder->readableEnd())
            decoder->decodeNext();
        const auto inWindow = static_cast<std::ptrdiff_t>(frame - head.frames) - decoder->windowStart();
        for (int c = 0; c < head.channels(); ++c)
            audio[c][frame] = decoder->view().at(c, inWindow);
    }
    return audio;
}

std::size_t estimateReleaseBytes(const RecordingHeader& header, const ReleaseMarkers& markers,
                                 MemoryMode mode) {
    std::vector<std::string> ignored;
    const FrameRange range = findRelease(header, markers, ignored);
    if (range.frames() == 0)
        return 0;
    const std::size_t frames = range.frames() + leadOf(header, range);
    const std::size_t head = mode == MemoryMode::compact
                                 ? std::min(frames, shortestHead(header.rateHz) + CodedTail::blockFrames)
                                 : frames;
    const auto audio = StoredAudio::shaped(head, header.channels, header.bits, mode);
    const std::size_t kept =
        mode == MemoryMode::automatic
            ? audio.headPages(Release::usualEntry(leadOf(header, range), header.rateHz), header.rateHz)
            : audio.pages();
    return audio.bytesOf(kept) + (audio.pages() - kept) * sizeof(Page) +
           (frames - head) * header.channels * CodedTail::plannedBitsPerSample / 8;
}

} // namespace pallet
