#include "render/Render.h"

#include "base/Error.h"
#include "base/Numbers.h"
#include "settings/Dialling.h"
#include "state/WorkTracker.h"

namespace pallet {

/// Runs the chain in blocks, and holds silence back until it is known that more sound follows.
class SongRenderer::Blocks {
public:
    Blocks(SongRenderer& owner, const AudioSink& audioSink, std::function<void(std::uint64_t)> report)
        : chain(owner.chain), settings(owner.settings), engine(*chain.stage.current()),
          block(owner.layout.blockFrames),
          roomFrames(settings.reverb > 0 ? static_cast<std::size_t>(chain.reverb.seconds() * engine.rateHz())
                                         : 0),
          sink(audioSink), onFlush(std::move(report)),
          audio(2 * static_cast<std::size_t>(owner.layout.pairs), std::vector<float>(roundUp(8192, block))),
          silence(audio), channels(audio.size()) {}

    void runTo(std::uint64_t frame) {
        while (now < frame) {
            const std::size_t filled = now - bufferStart;
            const std::size_t frames = std::min<std::uint64_t>(frame - now, block - now % block);
            std::ranges::transform(audio, channels.begin(),
                                   [&](auto& channel) { return channel.data() + filled; });
            chain.play(channels, frames, settings, {Pace::offline});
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

    void finish() {
        runTo(endOfRoom());
        flush();
    }

    int mostVoices = 0;
    std::uint64_t written = 0;

private:
    [[nodiscard]] std::uint64_t endOfRoom() const {
        return engine.endOfSound() + (mostVoices > 0 ? roomFrames : 0);
    }

    void pour(const Channels& from, std::size_t frames) {
        std::vector<std::span<const float>> spans;
        for (const auto& channel : from)
            spans.push_back(std::span(channel).first(frames));
        sink(spans);
        written += frames;
    }

    void flush() {
        if (const std::uint64_t end = engine.voices() > 0 ? now : std::min(now, endOfRoom());
            end > bufferStart) {
            while (written < bufferStart)
                pour(silence, std::min<std::uint64_t>(silence[0].size(), bufferStart - written));
            pour(audio, end - bufferStart);
        }
        bufferStart = now;
        onFlush(now);
    }

    SoundChain& chain;
    const Settings& settings;
    Engine& engine;
    const std::size_t block, roomFrames;
    const AudioSink& sink;
    std::function<void(std::uint64_t)> onFlush;
    Channels audio;
    const Channels silence;
    std::vector<float*> channels;
    std::uint64_t now = 0, bufferStart = 0;
};

SongRenderer::SongRenderer(Settings wanted, const EngineSetup& engineSetup, const Layout& outputLayout)
    : settings(std::move(wanted)), setup(settings.limit(engineSetup)), layout(outputLayout) {
    chain.reverb.setImpulse(settings.impulse);
}

void SongRenderer::followDials(LiveConsole& console) {
    takeTurns(console.dials, [&](Dials::Dial dial, const Dials::Turn& turn) {
        const auto& field = settingOf(dial).in<Settings>();
        if (dial != Dials::metronome)
            field.write(settings, turned(dial, field.read(settings), turn));
        chain.stage.current()->perform(settings.performance);
    });
    if (console.dials.panic.exchange(false))
        console.panic = true;
}

SongRenderer::Report SongRenderer::play(const std::shared_ptr<LiveConsole>& console, const Song& song,
                                        const AudioSink& sink, const Progress& progress) {
    const auto frameOf = [&](double seconds) {
        return static_cast<std::uint64_t>(std::llround(seconds * setup.rateHz));
    };
    const auto report = [&](std::uint64_t frame) {
        if (progress && !progress("Rendering", std::min(1.0, static_cast<double>(frame) /
                                                                 (song.endSeconds * setup.rateHz + 1))))
            throw Cancelled();
    };
    chain.prepare(setup.rateHz);
    chain.stage.clear();
    chain.stage.offer(std::make_unique<Engine>(console, setup));
    chain.stage.begin(settings.performance);
    Engine& played = *chain.stage.current();
    Blocks blocks(*this, sink, report);
    std::optional<WorkTracker> tracker;
    if (!console->midi.bindingsOf({MidiTarget::Kind::button, Setter::undo}).empty())
        tracker.emplace(*console, ConsoleState());
    std::size_t handled = 0;
    for (const auto& [seconds, message] : song.events) {
        blocks.runTo(frameOf(seconds));
        chain.stage.handle(message);
        followDials(*console);
        if (tracker) {
            tracker->catchUp();
            tracker->takeChanges(); // a render writes none
        }
        if (++handled % 64 == 0) // a flood of them may fill no buffer
            report(frameOf(seconds));
    }
    if (played.anyHeld())
        blocks.runTo(frameOf(song.endSeconds));
    played.liftAllKeys();
    blocks.ringOut();
    constexpr double blowerFadeSeconds = 0.2;
    played.retire(blowerFadeSeconds);
    blocks.ringOut();
    blocks.finish();
    return {blocks.written, chain.takePeak(), blocks.mostVoices};
}

} // namespace pallet
