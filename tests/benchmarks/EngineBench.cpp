#include "benchmarks/Figures.h"
#include "benchmarks/GeneratedSet.h"
#include "support/TestOrgan.h"

namespace pallet::test {
namespace {

/// Every key of a generated set held, on so many pipes' worth of stops.
class Tutti {
public:
    Tutti(const std::shared_ptr<const Instrument>& instrument, int pipes, std::size_t blockFrames,
          int threads = 1)
        : engine(std::make_shared<LiveConsole>(instrument), {.voiceLimit = 16384, .threads = threads}),
          block(blockFrames) {
        for (int stop = 0; stop < countOf(instrument->organ.stops); ++stop)
            engine.console().registration.draw(stop, stop * GeneratedSet::usualKeys < pipes);
        keys(127);
    }

    void keys(int velocity) {
        for (int key = 0; key < GeneratedSet::usualKeys; ++key)
            engine.handle(keyDown(GeneratedSet::firstNote + key, 0, velocity));
    }

    void run(std::size_t frames) {
        const Outputs out{{left.data(), right.data()}};
        for (std::size_t done = 0; done < frames; done += block) {
            out.clear(block);
            engine.render(out, block);
        }
    }

    Engine engine;

private:
    std::size_t block;
    SpanBuffer left{}, right{};
};

constexpr std::size_t lapFrames = 48 * spanFrames;

double voicesACore(int voices, double seconds, std::size_t frames = lapFrames) {
    return voices * static_cast<double>(frames) / rate / seconds;
}

void heldVoices(benchmark::State& state) {
    const bool retuned = state.range(1) != 0;
    GeneratedSet set{.retuned = retuned};
    set.plan.bits = static_cast<int>(state.range(0));
    const auto instrument = set.load();
    Tutti large(instrument, set.pipes, 1024), small(instrument, set.pipes, 64);
    const auto seconds = race(state, {[&] { large.run(lapFrames); }, [&] { small.run(lapFrames); }});
    const auto name =
        "Voices a core, " + std::to_string(set.plan.bits) + "-bit, " + (retuned ? "retuned" : "as recorded");
    const double voices = voicesACore(large.engine.voices(), seconds[0]);
    setFigure(name, voices, "", 0);
    if (peerVoices() > 0)
        setFigure("  over GrandOrgue's polyphase", voices / peerVoices(), "x", 1);
    setFigure("  in blocks of 64 frames rather than 1024", 100 * seconds[0] / seconds[1], "%", 0);
}
BENCHMARK(heldVoices)->ArgsProduct({{16, 24}, {0, 1}})->Iterations(20);

/// A 44.1 kHz set in its own tuning, and a retuned one in high quality.
void otherVoices(benchmark::State& state) {
    GeneratedSet slow, retuned{.retuned = true};
    slow.plan.bits = retuned.plan.bits = static_cast<int>(state.range(0));
    slow.plan.rateHz = 44100;
    Tutti shared(slow.load(), slow.pipes, 1024), precise(retuned.load(), retuned.pipes, 1024);
    precise.engine.perform({.quality = Quality::high});
    const auto seconds = race(state, {[&] { shared.run(lapFrames); }, [&] { precise.run(lapFrames); }});
    for (std::size_t index = 0;
         const char* way : {"from 44.1 kHz in its own tuning", "retuned in high quality"}) {
        const double voices = voicesACore(slow.pipes, seconds[index++]);
        setFigure("Voices a core, " + std::to_string(slow.plan.bits) + "-bit, " + way, voices, "", 0);
        if (peerVoices() > 0)
            setFigure("  over GrandOrgue's polyphase", voices / peerVoices(), "x", 1);
    }
}
BENCHMARK(otherVoices)->Arg(16)->Arg(24)->Iterations(20);

void voicedVoices(benchmark::State& state) {
    GeneratedSet set{.retuned = true};
    set.plan.bits = static_cast<int>(state.range(0));
    SampleSet boxed = set.open();
    boxed.organ.enclosures.push_back({"Swell", 0.3, 0.5});
    boxed.organ.windchests[0].enclosures = {0};
    const auto instrument = loadInstrument(std::move(boxed), {.useCache = false});
    Tutti plain(instrument, set.pipes, 1024), voiced(instrument, set.pipes, 1024);
    voiced.engine.console().voicer.set(
        {.trims = {{"organ", {.brightnessDb = 3}}}, .swellFilter = true, .wind = 1});
    const auto seconds = race(state, {[&] { plain.run(lapFrames); }, [&] { voiced.run(lapFrames); }});
    setFigure("Voices a core with brightness, wind and swell filter, " + std::to_string(set.plan.bits) +
                  "-bit",
              100 * seconds[0] / seconds[1], "% of retuned", 0);
}
BENCHMARK(voicedVoices)->Arg(16)->Arg(24)->Iterations(20);

/// Every pipe has a box's filter of its own, and a tremulant's waveforms for pitch, level and upper partials.
void movedVoices(benchmark::State& state) {
    GeneratedSet set{.retuned = true};
    set.plan.bits = static_cast<int>(state.range(0));
    SampleSet opened = set.open();
    Organ& organ = opened.organ;
    organ.enclosures.push_back({"Swell", 0, 0.5});
    organ.tremulants.push_back({.control = 0, .byPipe = true});
    const auto curve = [](double depth) {
        return Curve{sine(1, depth, Curve::pointsACycle, Curve::pointsACycle)};
    };
    organ.waveforms.assign(set.pipes / 6, {0, curve(0.006), curve(0.2), curve(0.3)});
    for (int pipe = 0; pipe < set.pipes; ++pipe)
        organ.pipes[pipe].traits = {.shakes = {Shake{pipe / 6}}, .box = {0, 6, 9, {262, 1047}, {1831, 2616}}};
    organ.voicing = {.swellFilter = true, .pitchTremulant = true, .wind = 0.5};
    Tutti plain(set.load(), set.pipes, 1024),
        moved(loadInstrument(std::move(opened), {.useCache = false}), set.pipes, 1024);
    const auto seconds = race(state, {[&] { plain.run(lapFrames); }, [&] { moved.run(lapFrames); }});
    setFigure("Voices a core with each pipe's own tremulant and swell filter, " +
                  std::to_string(set.plan.bits) + "-bit",
              100 * seconds[0] / seconds[1], "% of retuned", 0);
}
BENCHMARK(movedVoices)->Arg(16)->Arg(24)->Iterations(20);

void massRelease(benchmark::State& state) {
    constexpr std::size_t block = 64, blocks = 200;
    const GeneratedSet set{.pipes = 1000,
                           .plan = {.bits = 24, .attackSeconds = 0.3, .loopSeconds = 0.7, .roomSeconds = 0.6},
                           .retuned = true};
    const bool compact = state.range(0) != 0;
    Tutti tutti(set.load(compact ? MemoryMode::compact : MemoryMode::full), set.pipes, block);
    // A block's cost is its median over the rounds, since the slowest single one would be the scheduler's
    // doing.
    std::vector<std::vector<double>> costs(blocks);
    while (state.KeepRunning()) {
        tutti.keys(127);
        tutti.run(ms(800));
        const double mean = wallSeconds([&] { tutti.run(blocks * block); }) / blocks;
        for (std::size_t index = 0; index < blocks; ++index)
            costs[index].push_back(wallSeconds([&] {
                                       if (index == 0) {
                                           tutti.keys(0);
                                       }
                                       tutti.run(block);
                                   }) /
                                   mean);
    }
    double worst = 0;

    for (const auto& ofBlock : costs)
        worst = std::max(worst, percentile(ofBlock, 0.5));
    setFigure(std::string("Worst block as 1,000 retuned pipes are released, ") +
                  (compact ? "compact" : "full"),
              worst, "x the mean before");
}
BENCHMARK(massRelease)->Arg(0)->Arg(1)->Iterations(15);

void twoThreads(benchmark::State& state) {
    const GeneratedSet set{.pipes = 2000, .retuned = true};
    const auto instrument = set.load();
    Tutti one(instrument, set.pipes, 256), two(instrument, set.pipes, 256, 2);
    const auto seconds = race(state, {[&] { one.run(lapFrames); }, [&] { two.run(lapFrames); }});
    setFigure("Two threads on 2,000 retuned pipes, blocks of 256", seconds[0] / seconds[1], "x one");
}
BENCHMARK(twoThreads)->Iterations(15);

void growth(benchmark::State& state) {
    const GeneratedSet set{.pipes = 10'000,
                           .plan = {.attackSeconds = 0.2, .loopSeconds = 0.3, .roomSeconds = 0.1},
                           .retuned = true};
    const auto instrument = set.load();
    constexpr std::array counts{100, 300, 1000, 3000, 10'000};
    std::vector<std::function<void()>> laps;
    std::ranges::transform(counts, std::back_inserter(laps), [&](int count) {
        return [tutti = std::make_shared<Tutti>(instrument, count, 256)] { tutti->run(lapFrames); };
    });
    const auto seconds = race(state, laps);
    setFigure("A 16-bit set of 10,000 pipes", static_cast<double>(instrument->bank->memoryBytes()) / 1e6,
              "MB", 0);
    for (std::size_t index = 0; index < counts.size(); ++index)
        setFigure("  the cost of a voice among " + std::to_string(counts[index]),
                  seconds[index] / counts[index] / (seconds[0] / counts[0]), "x that among 100");
}
BENCHMARK(growth)->Iterations(4);

void codedTails(benchmark::State& state) {
    const GeneratedSet set{.pipes = 300,
                           .plan = {.bits = 24, .attackSeconds = 0.3, .loopSeconds = 0.4, .roomSeconds = 4},
                           .retuned = true};
    std::array tuttis{Tutti(set.load(), set.pipes, 256),
                      Tutti(set.load(MemoryMode::compact), set.pipes, 256)};
    std::array<double, 2> best{INFINITY, INFINITY};
    while (state.KeepRunning())
        for (std::size_t mode = 0; mode < 2; ++mode) {
            tuttis[mode].keys(127);
            tuttis[mode].run(ms(1500));
            tuttis[mode].keys(0);
            tuttis[mode].run(ms(250));
            best[mode] = std::min(best[mode], wallSeconds([&] { tuttis[mode].run(3 * lapFrames); }));
        }
    setFigure("Voices a core on coded, retuned tails",
              voicesACore(tuttis[1].engine.voices(), best[1], 3 * lapFrames), "", 0);
    setFigure("  of those on uncoded 24-bit tails", 100 * best[0] / best[1], "%", 0);
}
BENCHMARK(codedTails)->Iterations(8);

void denormals(benchmark::State& state) {
    const auto playing = [](double amplitude) {
        TestOrgan organ;
        organ.addFile("pipe.wav", tonePipe(400, amplitude));
        organ.addStop(1, std::vector<std::string>(GeneratedSet::usualKeys, "pipe.wav"),
                      "FirstAccessiblePipeLogicalKeyNumber=1|PitchTuning=7");
        return [tutti = std::make_shared<Tutti>(organ.load(), GeneratedSet::usualKeys, 256)] {
            tutti->run(lapFrames);
        };
    };
    const auto seconds = race(state, {playing(0.25), playing(1e-39)});
    setFigure("A sound that has faded into denormal numbers", seconds[1] / seconds[0],
              "x the cost of a loud one");
}
BENCHMARK(denormals)->Iterations(20);

} // namespace
} // namespace pallet::test
