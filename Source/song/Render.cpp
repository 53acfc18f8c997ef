#include "song/Render.h"

#include "base/Error.h"
#include "base/Numbers.h"

namespace pallet {
namespace {

/// Runs an engine in blocks, and holds silence back until it is known that more sound follows.
class Take {
public:
    Take(Engine& played, std::size_t blockFrames, const AudioSink& audioSink,
         std::function<void(std::uint64_t)> report)
        : engine(played), block(blockFrames), sink(audioSink), onFlush(std::move(report)),
          left(roundUp(8192, block)), right(left.size()) {}

    void runTo(std::uint64_t frame) {
        while (now < frame) {
            const std::size_t filled = now - bufferStart;
            const std::size_t frames = std::min<std::uint64_t>(frame - now, block - now % block);
            engine.render({{&left[filled], &right[filled]}}, frames);
            mostVoices = std::max(mostVoices, engine.voices());
            now += frames;
            if (filled + frames == left.size())
                flush();
        }
    }

    /// In steps of its own, so that the moment it stops does not depend on the block size.
    void ringOut() {
        constexpr std::size_t step = 1024;
        while (engine.ringing())
            runTo(roundUp(now + 1, step));
    }

    void flush() {
        if (const std::uint64_t end = engine.voices() > 0 ? now : engine.endOfSound();
            end > std::max(written, bufferStart)) {
            static constexpr std::array<float, 4096> silence{};
            for (; written < bufferStart;
                 written += std::min<std::uint64_t>(silence.size(), bufferStart - written)) {
                const auto piece =
                    std::span(silence).first(std::min<std::uint64_t>(silence.size(), bufferStart - written));
                sink(piece, piece);
            }
            sink(std::span(left).first(end - bufferStart), std::span(right).first(end - bufferStart));
            written = end;
        }
        std::ranges::fill(left, 0.0f);
        std::ranges::fill(right, 0.0f);
        onFlush(bufferStart = now);
    }

    int mostVoices = 0;

private:
    Engine& engine;
    std::size_t block;
    const AudioSink& sink;
    std::function<void(std::uint64_t)> onFlush;
    std::vector<float> left, right;
    std::uint64_t now = 0, bufferStart = 0, written = 0;
};

} // namespace

int renderSong(Engine& engine, const Song& song, std::size_t blockFrames, const AudioSink& sink,
               const Progress& progress) {
    const auto frameOf = [&](double seconds) {
        return static_cast<std::uint64_t>(std::llround(seconds * engine.rateHz()));
    };
    Take take(engine, blockFrames, sink, [&](std::uint64_t frame) {
        if (progress && !progress("Rendering", std::min(1.0, static_cast<double>(frame) /
                                                                 (song.endSeconds * engine.rateHz() + 1))))
            throw Cancelled();
    });
    for (const auto& [seconds, message] : song.events) {
        take.runTo(frameOf(seconds));
        engine.handle(message);
    }
    if (engine.anyHeld())
        take.runTo(frameOf(song.endSeconds));
    engine.liftAllKeys();
    take.ringOut();
    constexpr double blowerFadeSeconds = 0.2;
    engine.retire(blowerFadeSeconds);
    take.ringOut();
    take.flush();
    return take.mostVoices;
}

std::vector<std::string> unansweredNotes(const Song& song, const Console& console, int transpose) {
    const Organ& organ = console.organ;
    std::array<int, midiChannels> played{}, answered{};
    std::uint16_t listening = 0;
    std::string keyboards;
    for (int index = 0; index < countOf(organ.manuals); ++index) {
        const Manual& manual = organ.manuals[index];
        const auto channels = console.midi.channelsOf(index);
        listening |= channels;
        if (channels != 0)
            keyboards += (keyboards.empty() ? "" : ", ") + manual.name + " is on " +
                         std::to_string(std::countr_zero(channels) + 1);
        for (const auto& [seconds, message] : song.events)
            if (message.velocity() > 0 && (channels >> message.channel() & 1) != 0 &&
                keyPlayedBy(manual, message.number, transpose) != none)
                ++answered[message.channel()];
    }
    for (const auto& event : song.events)
        played[event.message.channel()] += event.message.velocity() > 0 ? 1 : 0;
    std::vector<std::string> warnings;
    for (int channel = 0; channel < midiChannels; ++channel) {
        const auto notes = " on MIDI channel " + std::to_string(channel + 1);
        if (played[channel] > 0 && (listening >> channel & 1) == 0)
            warnings.push_back(std::string("no keyboard answers the notes")
                                   .append(notes)
                                   .append(" (")
                                   .append(keyboards)
                                   .append(")"));
        else if (played[channel] > answered[channel])
            warnings.push_back(std::to_string(played[channel] - answered[channel]) + " of the notes" + notes +
                               " lie outside the keyboard");
    }
    return warnings;
}

} // namespace pallet
