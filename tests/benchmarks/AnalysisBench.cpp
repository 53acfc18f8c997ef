#include "alignment/Analyser.h"
#include "alignment/Period.h"
#include "alignment/SlopeTable.h"
#include "benchmarks/Figures.h"
#include "support/Judge.h"

namespace pallet::test {
namespace {

void analysis(benchmark::State& state) {
    const auto files = demoPipes();
    std::vector<Recording> pipes(files.size());
    const auto decodeAll = [&] {
        std::ranges::transform(files, pipes.begin(), [](const auto& file) { return decoded(file.second); });
    };
    const auto analyseAll = [&] {
        Arena arena;
        for (const Recording& pipe : pipes) {
            std::vector<std::string> warnings;
            const HeldSound held(pipe, {}, warnings);
            const JoinTarget target{pipe.audio, findRelease(pipe, {.insideAttack = true}, warnings),
                                    pipe.rateHz, true};
            benchmark::DoNotOptimize(buildReleaseMap(held, sustainPeriod(held), target, arena));
            benchmark::DoNotOptimize(SlopeTable::build(held, target));
        }
    };
    const auto seconds = race(state, {decodeAll, analyseAll});
    setFigure("Analysis of a demo pipe", 1000 * seconds[1] / countOf(pipes), "ms");
    setFigure("  against decoding its WavPack", seconds[1] / seconds[0], "x");
}
BENCHMARK(analysis)->Iterations(5);

void joinQuality(benchmark::State& state) {
    while (state.KeepRunning()) {
        std::array<std::array<Verdicts, 2>, alignmentNames.size()> verdicts;
        for (const auto& [name, bytes] : demoPipes()) {
            const Recording pipe = decoded(bytes);
            const auto instrument = onePipe(WavFile::of(pipe));
            for (std::size_t mode = 0; mode < verdicts.size(); ++mode) {
                verdicts[mode][0].append(
                    judgeKeyUps(instrument, pipe, static_cast<Alignment>(mode), Zone::sustain, 8));
                verdicts[mode][1].append(
                    judgeKeyUps(instrument, pipe, static_cast<Alignment>(mode), Zone::attack, 4));
            }
        }
        for (std::size_t mode = 0; mode < verdicts.size(); ++mode)
            for (std::size_t zone = 0; zone < 2; ++zone) {
                const Verdicts& found = verdicts[mode][zone];
                setFigure("Key-ups in the " + std::string(zone == 0 ? "sustain" : "attack") + ", --align " +
                              std::string(alignmentNames[mode]) + ": median mismatch",
                          percentile(found.mismatchDb, 0.5), "dB", 1);
                setFigure("  mismatch at p95", percentile(found.mismatchDb, 0.95), "dB", 1);
                setFigure("  level error at p95", percentile(found.levelErrorDb, 0.95), "dB");
                setFigure("  handover at p95", percentile(found.handover, 0.95), "x four periods or 20 ms");
            }
    }
}
BENCHMARK(joinQuality)->Iterations(1);

} // namespace
} // namespace pallet::test
