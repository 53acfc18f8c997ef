#include "soak/Soak.h"

#include "alignment/Period.h"
#include "base/Error.h"
#include "base/Numbers.h"
#include "console/Drawing.h"
#include "soak/RandomConsole.h"
#include "soak/RandomPlayer.h"

#include <numeric>

namespace pallet {
namespace {

/// One key held on the first speaking stop, at a pitch that needs the resampler.
class HeldNote {
public:
    HeldNote(const std::shared_ptr<const Instrument>& instrument, double rateHz)
        : engine(std::make_shared<LiveConsole>(instrument), {.rateHz = rateHz, .voiceLimit = 64}),
          audio(2, std::vector<float>(periodWindowFrames(static_cast<int>(rateHz)))) {
        const Organ& organ = instrument->organ;
        engine.perform({.tuning = {.pitchHz = 443}});
        const auto stop = std::ranges::find_if(organ.drawstops, &Drawstop::speaks);
        if (stop == organ.drawstops.end() || stop->manual == none)
            return;
        engine.console().registration.setAll(statesDrawing(organ, std::array{stop->label}));
        const Manual& manual = organ.manuals[stop->manual];
        engine.console().touchKey(stop->manual, manual.firstPlayableNote + manual.playableKeys / 2, 100);
    }

    void runTo(double seconds) {
        for (; static_cast<double>(frames) < seconds * engine.rateHz(); frames += audio[0].size()) {
            for (auto& channel : audio)
                std::ranges::fill(channel, 0.0f);
            engine.render({{audio[0].data(), audio[1].data()}}, audio[0].size());
        }
    }

    /// Over a minute, which evens out the pipe's own wandering.
    std::optional<double> meanPeriod() {
        std::vector<double> periods;
        for (int second = 0; second < 60; ++second) {
            runTo(static_cast<double>(frames + 1) / engine.rateHz() + 0.5);
            if (const auto period = estimatePeriod(audio, static_cast<int>(engine.rateHz())))
                periods.push_back(*period);
        }
        return periods.size() < 60 ? std::nullopt
                                   : std::optional(std::accumulate(periods.begin(), periods.end(), 0.0) / 60);
    }

private:
    Engine engine;
    Channels audio;
    std::uint64_t frames = 0;
};

class SoakRun {
public:
    SoakRun(const std::shared_ptr<const Instrument>& instrument, const EngineSetup& engineSetup)
        : console(std::make_shared<LiveConsole>(instrument)), setup(engineSetup), player(setup.seed),
          device(setup.seed + 1), random(~setup.seed) {}

    /// The swap comes in the middle of the playing, with keys down.
    void playAndRest(double seconds) {
        for (int half = 0; half < 2; ++half) {
            stage.offer(std::make_unique<Engine>(console, setup));
            stage.begin(performance);
            // The playing outruns any disk, so one that is not waited for is often late.
            stage.current()->allowWaiting(!console->instrument->bank->pager || random.below(2) == 0);
            voiceShare = random.below(3) == 0 ? 1 / random.between(60, 300) : 0;
            for (const double end = now + seconds / 2; now < end; ++report.moves) {
                if (random.below(4) == 0)
                    device.move(stage);
                else
                    run(player.move(stage, performance));
            }
        }
        player.liftHands(stage);
        device.liftHands(stage);
        constexpr double longestTailSeconds = 120;
        for (const double end = now + longestTailSeconds; stage.current()->ringing() && now < end;)
            run(0.5);
        report.stuckVoices += stage.current()->ringing() ? std::max(1, stage.current()->voices()) : 0;
        report.stuckVoices += std::max(0, stage.current()->voices() - effectsDrawn());
        ++report.rests;
        report.lateVoices = console->lateVoices;
        report.tailsCut = console->tailsCut;
    }

    SoakReport report;
    double now = 0;

private:
    [[nodiscard]] int effectsDrawn() const {
        ControlStates states(console->organ.controls.size());
        console->registration.read(states);
        return static_cast<int>(std::ranges::count_if(console->organ.stops, [&](const Stop& stop) {
            return stop.effect && states[stop.control] != 0;
        }));
    }

    void run(double seconds) {
        now += seconds;
        for (auto frames = static_cast<std::size_t>(seconds * setup.rateHz); frames > 0;) {
            const std::size_t block = std::min<std::size_t>(frames, 1 + random.below(countOf(left)));
            const Outputs out{{left.data(), right.data()}};
            out.clear(block);
            stage.begin(performance);
            stage.render(out, block);
            stage.current()->noteTimeTaken(voiceShare * stage.current()->voices() *
                                           static_cast<double>(block) / setup.rateHz);
            out.forEachChannel([&](const float* channel) {
                report.nonFiniteSamples +=
                    std::count_if(channel, channel + block, [](float x) { return !std::isfinite(x); });
            });
            report.mostVoices = std::max(report.mostVoices, stage.current()->voices());
            frames -= block;
        }
        stage.collect();
    }

    std::shared_ptr<LiveConsole> console;
    EngineSetup setup;
    Stage stage;
    Performance performance{.sustain = true};
    RandomPlayer player;
    RandomConsole device;
    Random random;
    double voiceShare = 0; // of a block's time, on a processor that is imagined
    std::array<float, 2048> left{}, right{};
};

} // namespace

SoakReport soak(const std::shared_ptr<const Instrument>& instrument, const EngineSetup& setup, double seconds,
                const Progress& progress) {
    HeldNote note(instrument, setup.rateHz);
    note.runTo(5);
    const auto firstPeriod = note.meanPeriod();
    SoakRun run(instrument, setup);
    std::optional<std::uint64_t> settledBytes;
    while (run.now < seconds) {
        run.playAndRest(std::min(120.0, seconds / 8));
        note.runTo(run.now);
        if (!settledBytes && run.now >= seconds / 8)
            settledBytes = residentBytes();
        if (progress && !progress("Playing", std::min(1.0, run.now / seconds)))
            throw Cancelled();
    }
    run.report.memoryGrowthBytes = static_cast<std::int64_t>(residentBytes() - settledBytes.value_or(0));
    if (firstPeriod) // a note that has lost its pitch altogether counts as an octave out
        run.report.driftCents = centsFromRatio(*firstPeriod / note.meanPeriod().value_or(2 * *firstPeriod));
    return run.report;
}

} // namespace pallet
