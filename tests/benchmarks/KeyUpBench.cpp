#include "benchmarks/Figures.h"
#include "benchmarks/Pipes.h"
#include "support/Judge.h"
#include "support/TailJudge.h"

namespace pallet::test {
namespace {

std::vector<Recording> decodedPipes() {
    std::vector<Recording> pipes;
    for (const auto& [name, bytes] : benchmarkPipes())
        pipes.push_back(decoded(bytes));
    return pipes;
}

void judgeAll(const std::vector<Recording>& pipes, const std::string& name, Alignment alignment,
              JoinMethod joins, bool inTwoFiles = false) {
    std::array<Verdicts, 2> verdicts;
    for (const Recording& pipe : pipes) {
        const auto instrument = inTwoFiles ? cutAtItsCue(WavFile::of(pipe)).load(MemoryMode::full, joins)
                                           : onePipe(WavFile::of(pipe), {}, MemoryMode::full, joins);
        verdicts[0].append(judgeKeyUps(instrument, pipe, alignment, Zone::sustain, 8));
        verdicts[1].append(judgeKeyUps(instrument, pipe, alignment, Zone::attack, 4));
    }
    for (std::size_t zone = 0; zone < 2; ++zone) {
        const auto& [mismatch, level, band] = verdicts[zone];
        setFigure(name + (zone == 0 ? ", in the sustain" : ", in the attack") + ": worst band at p95",
                  percentile(band, 0.95), "dB");
        setFigure("  key-ups with a band over 1 dB off",
                  100.0 * static_cast<double>(std::ranges::count_if(band, [](double db) { return db > 1; })) /
                      countOf(band),
                  "%", 1);
        setFigure("  median mismatch", percentile(mismatch, 0.5), "dB", 1);
        setFigure("  level error at p95", percentile(level, 0.95), "dB");
    }
}

void joinQuality(benchmark::State& state) {
    while (state.KeepRunning()) {
        auto pipes = decodedPipes();
        setFigure("Pipes judged", countOf(pipes), "", 0);
        judgeAll(pipes, "--align best", Alignment::best, JoinMethod::turned);
        judgeAll(pipes, "--align offset", Alignment::best, JoinMethod::offset);
        judgeAll(pipes, "--align table", Alignment::table, JoinMethod::offset);
        judgeAll(pipes, "--align off", Alignment::off, JoinMethod::offset);
        judgeAll(pipes, "In two files, --align best", Alignment::best, JoinMethod::turned, true);
        std::ranges::transform(pipes, pipes.begin(), inChurch);
        judgeAll(pipes, "In a church, --align best", Alignment::best, JoinMethod::turned);
        judgeAll(pipes, "In a church, --align offset", Alignment::best, JoinMethod::offset);
    }
}
BENCHMARK(joinQuality)->Iterations(1);

/// The response that PALLET_BENCH_ROOM names, from its first sound on, or else a synthetic one.
Channels benchmarkRoom(int rateHz, std::uint64_t seed) {
    const char* named = std::getenv("PALLET_BENCH_ROOM");
    if (named == nullptr)
        return syntheticRoom(5, static_cast<double>(seed % 2), rateHz, seed);
    const Recording room = readRecording(*openFile(pathFromUtf8(named)), named);
    const float peak = peakOf(room.audio[0]);
    const auto first = static_cast<std::size_t>(
        std::ranges::find_if(room.audio[0], [&](float value) { return std::abs(value) >= peak / 10; }) -
        room.audio[0].begin());
    const double step = 1.0 * room.rateHz / rateHz;
    const auto frames =
        static_cast<std::size_t>(std::min(static_cast<double>(room.frames - first) / step, 6.0 * rateHz));
    return {resample(room.audio.front(), static_cast<double>(first), step, frames),
            resample(room.audio.back(), static_cast<double>(first), step, frames)};
}

/// The errors of many notes' tails.
struct TailVerdicts {
    std::vector<double> worstDb; ///< of each note
    std::map<std::pair<double, std::size_t>, std::vector<double>> byLengthAndStretch;

    void add(double noteSeconds, const std::vector<double>& errorsDb) {
        worstDb.push_back(0);
        for (std::size_t stretch = 0; stretch < errorsDb.size(); ++stretch) {
            worstDb.back() = std::max(worstDb.back(), std::abs(errorsDb[stretch]));
            byLengthAndStretch[{noteSeconds, stretch}].push_back(errorsDb[stretch]);
        }
    }

    void report(const std::string& name, std::size_t pipes) const {
        double biasDb = 0;
        for (const auto& [kind, errors] : byLengthAndStretch)
            if (2 * errors.size() > pipes)
                biasDb = std::max(biasDb, std::abs(percentile(errors, 0.5)));
        setFigure(name + ": median error", percentile(worstDb, 0.5), "dB", 1);
        setFigure("  at p95", percentile(worstDb, 0.95), "dB", 1);
        setFigure("  bias", biasDb, "dB", 1);
    }
};

void shortTails(benchmark::State& state) {
    while (state.KeepRunning()) {
        const auto pipes = decodedPipes();
        TailVerdicts one, shortened, three;
        for (std::size_t index = 0; index < pipes.size(); ++index) {
            const PipeInRoom pipe(pipes[index], benchmarkRoom(pipes[index].rateHz, index));
            const auto withOne = pipe.sampled(false).load(), withThree = pipe.sampled(true).load();
            for (const double seconds : {0.07, 0.14, 0.2, 0.42, 0.6, 1.0}) {
                one.add(seconds, pipe.tailErrorsDb(withOne, seconds));
                shortened.add(seconds, pipe.tailErrorsDb(withOne, seconds, Tails::shortened));
                three.add(seconds, pipe.tailErrorsDb(withThree, seconds));
            }
        }
        one.report("Tails from one release", pipes.size());
        shortened.report("Tails from one release, --tails short", pipes.size());
        three.report("Tails from three releases", pipes.size());
    }
}
BENCHMARK(shortTails)->Iterations(1);

} // namespace
} // namespace pallet::test
