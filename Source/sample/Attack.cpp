#include "sample/Attack.h"

#include "base/Numbers.h"
#include "dsp/transform/PeakKernels.h"
#include "sample/Smoothness.h"

namespace pallet {
namespace {

constexpr std::size_t seamMargin = SampleView::guardFrames;
constexpr std::size_t shortestLoop = 512; // leaves room between a seam's way back and its way out
constexpr double spareSeconds = 0.15;

std::size_t heldFrames(const RecordingHeader& header, const std::vector<Loop>& loops) {
    return loops.empty() ? header.frames : std::ranges::max(loops, {}, &Loop::end).end + 1;
}

/// Cuts `audio` after the loop and continues it with `count` frames of that loop.
void continueRound(Channels& audio, const Loop& loop, std::size_t count) {
    for (auto& channel : audio) {
        channel.resize(loop.end + 1 + count);
        for (std::size_t frame = loop.end + 1; frame < channel.size(); ++frame)
            channel[frame] = channel[frame - loop.frames()];
    }
}

std::size_t fittingCrossfade(const Loop& loop, std::size_t wanted) {
    return std::min({wanted, loop.start, loop.frames() - shortestLoop / 2});
}

/// Appends the audio around the loop's jump, from `crossfade + 2 margins` before it to 2 margins after.
void appendSeam(std::vector<float>& out, const std::vector<float>& in, const Loop& loop,
                std::size_t crossfade) {
    const auto jump = static_cast<std::ptrdiff_t>(loop.end + 1),
               length = static_cast<std::ptrdiff_t>(loop.frames());
    const auto fadeStart = jump - static_cast<std::ptrdiff_t>(crossfade);
    constexpr auto reach = static_cast<std::ptrdiff_t>(2 * seamMargin);
    for (auto frame = fadeStart - reach; frame < jump + reach; ++frame) {
        if (frame < fadeStart || frame >= jump) {
            out.push_back(in[frame < jump ? frame : frame - length]);
        } else {
            const double mix =
                raisedCosine((static_cast<double>(frame - fadeStart) + 0.5) / static_cast<double>(crossfade));
            out.push_back(std::lerp(in[frame], in[frame - length], static_cast<float>(mix)));
        }
    }
}

} // namespace

std::vector<Loop> usableLoops(const RecordingHeader& header, const AttackMarkers& markers,
                              std::vector<std::string>& warnings) {
    if (markers.percussive)
        return {};
    auto loops = markers.loops;
    tidyLoops(loops, header.frames, warnings);
    if (loops.empty())
        loops = header.loops;
    const auto beforeStart = [&](const Loop& loop) { return loop.start < markers.startFrame; };
    if (!std::ranges::all_of(loops, beforeStart))
        std::erase_if(loops, beforeStart);
    return loops;
}

HeldSound::HeldSound(const Recording& recording, const AttackMarkers& markers,
                     std::vector<std::string>& warnings)
    : loops(usableLoops(recording, markers, warnings)), startFrame(markers.startFrame),
      rateHz(recording.rateHz) {
    const auto tooShort = [](const Loop& loop) { return loop.frames() < shortestLoop; };
    if (std::ranges::all_of(loops, tooShort))
        loops.resize(std::min<std::size_t>(loops.size(), 1));
    else
        std::erase_if(loops, tooShort);
    frames = heldFrames(recording, loops);
    if (startFrame >= frames) {
        warnings.emplace_back("AttackStart lies past the sound; ignored");
        startFrame = 0;
    }
    audio = excerpt(recording.audio, 0,
                    static_cast<std::ptrdiff_t>(frames + (loops.empty() ? 0 : lookAheadFrames())));
    if (loops.empty())
        return;

    // A short loop is written out several times over. So is one that the attack starts too late to enter.
    auto& last = *std::ranges::max_element(loops, {}, &Loop::end);
    const Loop original = last;
    while (last.frames() < shortestLoop || startFrame + shortestLoop / 2 > last.end)
        last.end += original.frames();
    frames = last.end + 1;
    continueRound(audio, original, last.end - original.end + lookAheadFrames());
}

Channels HeldSound::sustain(std::size_t count) const {
    const Loop loop = std::ranges::max(loops, {}, &Loop::frames);
    const auto start = static_cast<std::ptrdiff_t>(loop.start);
    auto result = excerpt(audio, start, start + static_cast<std::ptrdiff_t>(std::min(count, loop.frames())));
    if (count > loop.frames())
        continueRound(result, {0, loop.frames() - 1}, count - loop.frames());
    return result;
}

Attack storeAttack(const HeldSound& held, int loopCrossfadeMs, int fileBits, MemoryMode mode, Arena& arena,
                   std::vector<std::string>& warnings) {
    constexpr auto guard = static_cast<std::ptrdiff_t>(SampleView::guardFrames);
    Attack attack{.startFrame = static_cast<std::uint32_t>(held.startFrame),
                  .frames = static_cast<std::uint32_t>(held.frames),
                  .rateHz = held.rateHz};
    auto audio = excerpt(held.audio, -guard, static_cast<std::ptrdiff_t>(held.frames) + guard);
    const auto wanted = static_cast<std::size_t>(std::int64_t{loopCrossfadeMs} * held.rateHz / 1000);
    for (const Loop& loop : held.loops) {
        auto crossfade = fittingCrossfade(loop, wanted);
        if (held.startFrame > loop.start)
            crossfade = std::min(crossfade, loop.end - std::min(loop.end, held.startFrame + seamMargin));
        if (crossfade < wanted)
            warnings.push_back("a loop crossfade of " + std::to_string(loopCrossfadeMs) +
                               " ms does not fit the loop at frame " + std::to_string(loop.start) +
                               "; shortened");
        // The margin before the seam cancels the guard before frame 0.
        attack.loops.push_back({static_cast<std::uint32_t>(loop.start), static_cast<std::uint32_t>(loop.end),
                                static_cast<std::uint32_t>(loop.end + 1 - crossfade - seamMargin),
                                static_cast<std::uint32_t>(audio[0].size()),
                                static_cast<std::uint32_t>(crossfade + 2 * seamMargin)});
        for (std::size_t c = 0; c < audio.size(); ++c)
            appendSeam(audio[c], held.audio[c], loop, crossfade);
    }
    const Loop steady = held.loops.empty() ? Loop{held.startFrame, held.frames - 1} : held.loops.front();
    attack.level = static_cast<float>(std::sqrt(powerOf(held.audio, steady.start, steady.end + 1)));
    attack.audio = StoredAudio::store(audio, fileBits, mode, arena);
    attack.audio.smoothFrom = findSmoothFrom(audio);
    return attack;
}

SpareLoop cutSpareLoop(const HeldSound& held, const Attack& attack, Arena& arena) {
    constexpr std::size_t guard = SampleView::guardFrames;
    const std::size_t blend = held.rateHz / 25, before = blend + guard;
    const auto shortest = static_cast<std::size_t>(spareSeconds * held.rateHz);
    const auto reach = std::min<std::size_t>(std::lround(attack.periodFrames) + 1, held.rateHz / 14);
    const std::size_t first = std::min(std::max(attack.sustainStart(), before), held.frames - 1);
    const auto from = static_cast<std::ptrdiff_t>(first - before);
    Channels audio =
        excerpt(held.audio, from, from + static_cast<std::ptrdiff_t>(before + shortest + reach + guard));

    // It ends where the sound is most like what leads up to its start.
    const auto likeness = [&](std::size_t a, std::size_t b) {
        double sum = 1e-20;
        for (const auto& channel : audio)
            sum += vectorPeakKernels().dot(&channel[a], &channel[b], blend);
        return sum;
    };
    std::pair<double, std::size_t> best(likeness(0, shortest), shortest);
    for (std::size_t length = shortest + 1; length < shortest + reach; ++length)
        best = std::max(best, {likeness(0, length), length});
    const std::size_t length = best.second;
    const auto correlation =
        static_cast<float>(best.first / std::sqrt(likeness(0, 0) * likeness(length, length)));
    const Fade fade{static_cast<std::uint32_t>(blend), 0, std::clamp(correlation, 0.0f, 1.0f)};
    for (auto& channel : audio) {
        for (std::size_t i = 0; i < blend + 2 * guard; ++i)
            channel[length + i] =
                i < blend ? channel[length + i] * fade.gain(false, i) + channel[i] * fade.gain(true, i)
                          : channel[i];
        channel.resize(length + before + guard);
        channel.erase(channel.begin(), channel.begin() + static_cast<std::ptrdiff_t>(blend));
    }
    constexpr int scaledBits = 24;
    return {StoredAudio::store(audio, scaledBits, MemoryMode::compact, arena),
            static_cast<std::uint32_t>(first)};
}

std::size_t estimateAttackBytes(const RecordingHeader& header, const AttackMarkers& markers,
                                MemoryMode mode) {
    std::vector<std::string> ignored;
    const auto loops = usableLoops(header, markers, ignored);
    const auto crossfade =
        static_cast<std::size_t>(std::int64_t{markers.loopCrossfadeMs} * header.rateHz / 1000);
    std::size_t frames = heldFrames(header, loops);
    for (const Loop& loop : loops)
        frames += std::min(crossfade, loop.frames()) + 4 * seamMargin;
    const auto audio = StoredAudio::shaped(frames, header.channels, header.bits, mode);
    const std::size_t head = audio.headPages(markers.startFrame, header.rateHz);
    if (mode != MemoryMode::automatic || head == audio.pages())
        return audio.wholeBytes();
    const auto spareFrames =
        static_cast<std::size_t>(loops.empty() ? 0 : (spareSeconds + 0.01) * header.rateHz);
    return audio.bytesOf(head) + (audio.pages() - head) * sizeof(Page) +
           spareFrames * header.channels * sizeof(std::int16_t);
}

} // namespace pallet
