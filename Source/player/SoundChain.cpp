#include "player/SoundChain.h"

#include "player/LiveSettings.h"
#include "sample/StoredAudio.h"

namespace pallet {
namespace {

void raiseTo(std::atomic<float>& highest, float value) {
    if (value > highest.load(std::memory_order_relaxed))
        highest.store(value, std::memory_order_relaxed);
}

constexpr int pairOfDivision(int division) {
    return division + 2;
}

} // namespace

void SoundChain::prepare(double outputRateHz) {
    rateHz = outputRateHz;
    reverb.prepare(rateHz);
    recordingLimiter = Limiter(rateHz);
    limiters.fill(recordingLimiter);
}

StereoOut SoundChain::buffersOf(int place) {
    float* left = &buffers[2 * chunkFrames * (place - 1)];
    return {left, left + chunkFrames};
}

SoundChain::Block::Block(SoundChain& played, Channels wanted, std::size_t frameCount,
                         const Settings& settings, const Options& how)
    : thread(how.pace == Pace::live), chain(played), access(played.stage), channels(wanted),
      frames(frameCount), reverbAmount(settings.reverb), beating(settings.metronome), options(how),
      followsLoad(how.pace == Pace::live && settings.followsLoad),
      startSeconds(how.pace == Pace::live ? played.clock() : 0) {
    if (access)
        chain.stage.begin(settings.performance);
    if (LiveConsole* playing = console()) {
        chain.stage.current()->allowWaiting(options.pace == Pace::offline);
        if (!followsLoad)
            chain.stage.current()->ignoreTime();
        hadPanic = chain.panicking.exchange(false);
        if (hadPanic)
            playing->panic = true;
    }
    followDials();
    chooseOutputs(settings.divisionOutputs);
}

void SoundChain::Block::followDials() {
    LiveConsole* playing = console();
    if (playing == nullptr)
        return;
    if (playing->dials.panic.load(std::memory_order_relaxed) && playing->dials.panic.exchange(false))
        playing->panic = hadPanic = true;
    if (options.dialled != nullptr && options.dialled->follow(playing->dials))
        chain.stage.current()->perform(options.dialled->numbers().performance);
}

void SoundChain::Block::chooseOutputs(bool byDivision) {
    const bool sparing = options.onlyPlayersPairs && !byDivision && console() != nullptr;
    const int pairs =
        std::min(countOf(channels) / 2, sparing ? console()->voicer.playersPairs.load() : mostPairs);
    out.main = chain.buffersOf(1);
    for (int pair = 2; pair <= pairs; ++pair)
        if (channels[2 * pair - 2] != nullptr && channels[2 * pair - 1] != nullptr)
            out.others[pair - 2] = chain.buffersOf(pair);
    for (int division = 0; byDivision && division < static_cast<int>(Outputs::mostDivisions); ++division)
        if (const int place = Outputs::placeOfDivision(division); out.has(pairOfDivision(division)))
            out.others[place - 2] = chain.buffersOf(place);
}

SoundChain::Block::~Block() {
    renderTo(frames);
    if (filled > 0)
        finishChunk();
    chain.metronome.play(channels.first(std::min<std::size_t>(channels.size(), 2)), frames, beating,
                         chain.rateHz);
    if (options.pace == Pace::live && frames > 0) {
        const double took = chain.clock() - startSeconds;
        if (followsLoad && console() != nullptr)
            chain.stage.current()->noteTimeTaken(took);
        constexpr std::size_t fewestTimedFrames = 32;
        raiseTo(chain.load, static_cast<float>(took * chain.rateHz /
                                               static_cast<double>(std::max(frames, fewestTimedFrames))));
    }
}

LiveConsole* SoundChain::Block::console() const {
    return access && chain.stage.current() != nullptr ? &chain.stage.current()->console() : nullptr;
}

void SoundChain::Block::send(std::size_t frame, MidiMessage message) {
    renderTo(std::min(frame, frames));
    if (access)
        chain.stage.handle(message);
    followDials();
}

void SoundChain::Block::renderTo(std::size_t frame) {
    while (done < frame) {
        const std::size_t count = std::min(frame - done, chunkFrames - filled);
        if (access)
            chain.stage.render(out.from(filled), count);
        done += count;
        filled += count;
        if (filled == chunkFrames)
            finishChunk();
    }
}

void SoundChain::Block::finishChunk() {
    addRoom(chain.reverb, out, filled, reverbAmount);
    joinDivisions();
    out.forEachChannel([&](const float* channel) { raiseTo(chain.peak, peakOf({channel, filled})); });
    for (int pair = 1; options.limits && pair <= mostPairs; ++pair)
        if (out.has(pair))
            chain.limiters[pair - 1].process(out[pair].left, out[pair].right, filled);
    deliver();
    record();
    out.clear(filled);
    filled = 0;
}

/// A division shares its output with a pair, but not that pair's part in the reverb.
void SoundChain::Block::joinDivisions() const {
    for (int division = 0; division < static_cast<int>(Outputs::mostDivisions); ++division)
        if (const int place = Outputs::placeOfDivision(division); out.has(place)) {
            const StereoOut &own = out[place], &pair = out[pairOfDivision(division)];
            for (std::size_t i = 0; i < filled; ++i) {
                pair.left[i] += std::exchange(own.left[i], 0);
                pair.right[i] += std::exchange(own.right[i], 0);
            }
        }
}

void SoundChain::Block::deliver() const {
    for (int channel = 0; channel < countOf(channels); ++channel) {
        if (channels[channel] == nullptr)
            continue;
        float* to = channels[channel] + (done - filled);
        const int pair = channel / 2 + 1;
        if (channels.size() == 1)
            std::transform(out.main.left, out.main.left + filled, out.main.right, to,
                           [](float left, float right) { return (left + right) / 2; });
        else if (pair <= mostPairs && out.has(pair))
            std::copy_n(channel % 2 == 0 ? out[pair].left : out[pair].right, filled, to);
        else
            std::fill_n(to, filled, 0.0f);
    }
}

/// The recording is in stereo, of all the pairs. It spoils the first, so it comes last.
void SoundChain::Block::record() const {
    if (options.recorder == nullptr || !options.recorder->recording())
        return;
    out.fold(filled);
    chain.recordingLimiter.process(out.main.left, out.main.right, filled);
    options.recorder->push(out.main.left, out.main.right, filled);
}

} // namespace pallet
