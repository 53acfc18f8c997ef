#include "alignment/JoinAnalysis.h"
#include "alignment/Period.h"
#include "benchmarks/Figures.h"
#include "benchmarks/Pipes.h"
#include "render/Render.h"
#include "support/Judge.h"

namespace pallet::test {
namespace {

void analysis(benchmark::State& state) {
    const auto files = benchmarkPipes();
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
            const double periodFrames = sustainPeriod(held);
            const JoinSource source{
                held,
                pipe.bits,
                {{.audio = pipe.audio,
                  .range = range,
                  .rateHz = pipe.rateHz,
                  .sameRecording = true,
                  .leadFrames = leadOf(pipe, range),
                  .framesToItsCredit = static_cast<double>(range.frames()),
                  .decay = Decay::measure(pipe.audio, range, periodFrames, pipe.rateHz)}}};
            const auto before = arena.usedBytes();
            benchmark::DoNotOptimize(analyseJoins({&source, 1}, periodFrames, method, arena));
            largestShare = std::max(largestShare,
                                    static_cast<double>(arena.usedBytes() - before + sizeof(Handover)) /
                                        (static_cast<double>(pipe.frames * pipe.channels * pipe.bits) / 8));
        }
    };
    const auto seconds = race(
        state, {decodeAll, [&] { analyseAll(JoinMethod::turned); }, [&] { analyseAll(JoinMethod::offset); }});
    setFigure("Analysis of a pipe", 1000 * seconds[1] / countOf(pipes), "ms");
    setFigure("  against decoding it", seconds[1] / seconds[0], "x");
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

} // namespace
} // namespace pallet::test
