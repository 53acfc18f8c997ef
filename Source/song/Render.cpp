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
    const auto report = [&](std::uint64_t frame) {
        if (progress && !progress("Rendering", std::min(1.0, static_cast<double>(frame) /
                                                                 (song.endSeconds * engine.rateHz() + 1))))
            throw Cancelled();
    };
    Take take(engine, blockFrames, sink, report);
    std::size_t handled = 0;
    for (const auto& [seconds, message] : song.events) {
        take.runTo(frameOf(seconds));
        engine.handle(message);
        if (++handled % 64 == 0) // a flood of them may fill no buffer
            report(frameOf(seconds));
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

int renderSongInRoom(Engine& engine, const Song& song, std::size_t blockFrames, Reverb& reverb, double amount,
                     const AudioSink& sink, const Progress& progress) {
    reverb.prepare(engine.rateHz());
    std::vector<float> left, right;
    const auto throughRoom = [&](std::span<const float> dryLeft, std::span<const float> dryRight) {
        left.assign(dryLeft.begin(), dryLeft.end());
        right.assign(dryRight.begin(), dryRight.end());
        reverb.process({left.data(), right.data()}, left.size(), amount);
        sink(left, right);
    };
    const int mostVoices = renderSong(engine, song, blockFrames, throughRoom, progress);
    if (mostVoices > 0) {
        const std::vector<float> silence(static_cast<std::size_t>(reverb.seconds() * engine.rateHz()));
        throughRoom(silence, silence);
    }
    return mostVoices;
}

} // namespace pallet
