#include "render/Render.h"

#include "base/Error.h"
#include "base/Numbers.h"

namespace pallet {
namespace {

Outputs outputsOver(Channels& audio, std::size_t frame) {
    std::array<float*, std::size_t{2} * mostPairs> channels{};
    std::ranges::transform(audio, channels.begin(), [&](auto& channel) { return channel.data() + frame; });
    return Outputs::over(channels);
}

void pour(const Channels& audio, std::size_t frames, const AudioSink& sink) {
    std::vector<std::span<const float>> channels;
    for (const auto& channel : audio)
        channels.push_back(std::span(channel).first(frames));
    sink(channels);
}

/// Runs an engine in blocks, and holds silence back until it is known that more sound follows.
class BlockRenderer {
public:
    BlockRenderer(Engine& played, std::size_t blockFrames, int pairs, const AudioSink& audioSink,
                  std::function<void(std::uint64_t)> report)
        : engine(played), block(blockFrames), sink(audioSink), onFlush(std::move(report)),
          audio(2 * static_cast<std::size_t>(pairs), std::vector<float>(roundUp(8192, block))),
          silence(audio) {}

    void runTo(std::uint64_t frame) {
        while (now < frame) {
            const std::size_t filled = now - bufferStart;
            const std::size_t frames = std::min<std::uint64_t>(frame - now, block - now % block);
            engine.render(outputsOver(audio, filled), frames);
            mostVoices = std::max(mostVoices, engine.voices());
            now += frames;
            if (filled + frames == audio[0].size())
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
            while (written < bufferStart) {
                const std::size_t piece = std::min<std::uint64_t>(silence[0].size(), bufferStart - written);
                pour(silence, piece, sink);
                written += piece;
            }
            pour(audio, end - bufferStart, sink);
            written = end;
        }
        audio = silence;
        bufferStart = now;
        onFlush(now);
    }

    int mostVoices = 0;

private:
    Engine& engine;
    std::size_t block;
    const AudioSink& sink;
    std::function<void(std::uint64_t)> onFlush;
    Channels audio;
    const Channels silence;
    std::uint64_t now = 0, bufferStart = 0, written = 0;
};

} // namespace

int renderSong(Engine& engine, const Song& song, std::size_t blockFrames, const AudioSink& sink,
               const Progress& progress, int pairs) {
    const auto frameOf = [&](double seconds) {
        return static_cast<std::uint64_t>(std::llround(seconds * engine.rateHz()));
    };
    const auto report = [&](std::uint64_t frame) {
        if (progress && !progress("Rendering", std::min(1.0, static_cast<double>(frame) /
                                                                 (song.endSeconds * engine.rateHz() + 1))))
            throw Cancelled();
    };
    BlockRenderer renderer(engine, blockFrames, pairs, sink, report);
    std::size_t handled = 0;
    for (const auto& [seconds, message] : song.events) {
        renderer.runTo(frameOf(seconds));
        engine.handle(message);
        if (++handled % 64 == 0) // a flood of them may fill no buffer
            report(frameOf(seconds));
    }
    if (engine.anyHeld())
        renderer.runTo(frameOf(song.endSeconds));
    engine.liftAllKeys();
    renderer.ringOut();
    constexpr double blowerFadeSeconds = 0.2;
    engine.retire(blowerFadeSeconds);
    renderer.ringOut();
    renderer.flush();
    return renderer.mostVoices;
}

int renderSongInRoom(Engine& engine, const Song& song, std::size_t blockFrames, Reverb& reverb, double amount,
                     const AudioSink& sink, const Progress& progress, int pairs) {
    reverb.prepare(engine.rateHz());
    Channels audio(2 * static_cast<std::size_t>(pairs));
    const auto throughRoom = [&](std::span<const std::span<const float>> dry) {
        for (std::size_t channel = 0; channel < dry.size(); ++channel)
            audio[channel].assign(dry[channel].begin(), dry[channel].end());
        addRoom(reverb, outputsOver(audio, 0), dry[0].size(), amount);
        pour(audio, dry[0].size(), sink);
    };
    const int mostVoices = renderSong(engine, song, blockFrames, throughRoom, progress, pairs);
    if (const auto frames = static_cast<std::size_t>(reverb.seconds() * engine.rateHz()); mostVoices > 0)
        pour(Channels(audio.size(), std::vector<float>(frames)), frames, throughRoom);
    return mostVoices;
}

} // namespace pallet
