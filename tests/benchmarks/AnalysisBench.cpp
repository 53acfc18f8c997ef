#include "alignment/JoinAnalysis.h"
#include "alignment/Period.h"
#include "benchmarks/Figures.h"
#include "render/Render.h"
#include "support/Judge.h"

namespace pallet::test {
namespace {

void analysis(benchmark::State& state) {
    const auto files = demoPipes();
    std::vector<Recording> pipes(files.size());
    const auto decodeAll = [&] {
        std::ranges::transform(files, pipes.begin(), [](const auto& file) { return decoded(file.second); });
    };
    double largestShare = 0;
    const auto analyseAll = [&](JoinMethod method) {
        Arena arena;
        for (const Recording& pipe : pipes) {
            std::vector<std::string> warnings;
            const HeldSound held(pipe, {}, warnings);
            const FrameRange range = findRelease(pipe, {.insideAttack = true}, warnings);
            const JoinSource source{held,
                                    pipe.bits,
                                    {{pipe.audio, range, pipe.rateHz, true, leadOf(pipe, range),
                                      static_cast<double>(range.frames())}}};
            const auto before = arena.usedBytes();
            benchmark::DoNotOptimize(analyseJoins({&source, 1}, sustainPeriod(held), method, arena));
            largestShare = std::max(largestShare,
                                    static_cast<double>(arena.usedBytes() - before + sizeof(Handover)) /
                                        (static_cast<double>(pipe.frames * pipe.channels * pipe.bits) / 8));
        }
    };
    const auto seconds = race(
        state, {decodeAll, [&] { analyseAll(JoinMethod::turned); }, [&] { analyseAll(JoinMethod::offset); }});
    setFigure("Analysis of a demo pipe", 1000 * seconds[1] / countOf(pipes), "ms");
    setFigure("  against decoding its WavPack", seconds[1] / seconds[0], "x");
    setFigure("  against that for --align offset", seconds[1] / seconds[2], "x");
    setFigure("  the largest, of its recording", 100 * largestShare, "%");
}
BENCHMARK(analysis)->Iterations(5);

void costOfTurning(benchmark::State& state) {
    const Song song = openSong("demo");
    std::vector<std::function<void()>> renders;
    for (const JoinMethod joins : {JoinMethod::turned, JoinMethod::offset})
        renders.emplace_back([&song, instrument = loadInstrument(openSampleSet(demoPackage()),
                                                                 {.useCache = false, .joins = joins})] {
            Rig rig(instrument);
            rig.console->registration.setAll(
                statesDrawing(instrument->organ, std::array{std::string("all")}));
            SongRenderer({}, {}, {}).play(rig.console, song, [](std::span<const SignalView> /*channels*/) {});
        });
    const auto seconds = race(state, renders);
    setFigure("The demo piece on all the demo set's stops, against --align offset", seconds[0] / seconds[1],
              "x");
}
BENCHMARK(costOfTurning)->Iterations(5);

void judgeAll(const std::vector<Recording>& pipes, const std::string& name, Alignment alignment,
              JoinMethod joins) {
    std::array<Verdicts, 2> verdicts;
    for (const Recording& pipe : pipes) {
        const auto instrument = onePipe(WavFile::of(pipe), {}, MemoryMode::full, joins);
        verdicts[0].append(judgeKeyUps(instrument, pipe, alignment, Zone::sustain, 8));
        verdicts[1].append(judgeKeyUps(instrument, pipe, alignment, Zone::attack, 4));
    }
    for (std::size_t zone = 0; zone < 2; ++zone) {
        const auto& [mismatch, level, band] = verdicts[zone];
        setFigure(name + (zone == 0 ? ", in the sustain" : ", in the attack") + ": worst band at p95",
                  percentile(band, 0.95), "dB", 1);
        setFigure("  key-ups with a band over 1 dB off",
                  100.0 * static_cast<double>(std::ranges::count_if(band, [](double db) { return db > 1; })) /
                      countOf(band),
                  "%", 0);
        setFigure("  median mismatch", percentile(mismatch, 0.5), "dB", 1);
        setFigure("  level error at p95", percentile(level, 0.95), "dB");
    }
}

void joinQuality(benchmark::State& state) {
    while (state.KeepRunning()) {
        std::vector<Recording> pipes;
        for (const auto& [name, bytes] : demoPipes())
            pipes.push_back(decoded(bytes));
        judgeAll(pipes, "--align best", Alignment::best, JoinMethod::turned);
        judgeAll(pipes, "--align offset", Alignment::best, JoinMethod::offset);
        judgeAll(pipes, "--align table", Alignment::table, JoinMethod::offset);
        judgeAll(pipes, "--align off", Alignment::off, JoinMethod::offset);
        std::ranges::transform(pipes, pipes.begin(), inChurch);
        judgeAll(pipes, "In a church, --align best", Alignment::best, JoinMethod::turned);
        judgeAll(pipes, "In a church, --align offset", Alignment::best, JoinMethod::offset);
    }
}
BENCHMARK(joinQuality)->Iterations(1);

} // namespace
} // namespace pallet::test
