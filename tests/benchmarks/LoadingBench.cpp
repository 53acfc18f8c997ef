#include "base/Text.h"
#include "benchmarks/Figures.h"
#include "benchmarks/GeneratedSet.h"
#include "loader/Survey.h"
#include "support/TestHauptwerk.h"

#include <pugixml.hpp>

namespace pallet::test {
namespace {

GeneratedSet wetSet(int pipes) {
    return {.pipes = pipes,
            .plan = {.bits = 24, .attackSeconds = 1, .loopSeconds = 2, .roomSeconds = 0.1},
            .releaseSeconds = {4, 5, 6}};
}

double megabytes(std::uint64_t bytes) {
    return static_cast<double>(bytes) / 1e6;
}

struct LoadCost {
    double seconds, finalMb, peakMb;
};

LoadCost costOfLoading(const std::function<SampleSet()>& open, const LoadOptions& options) {
    forgetPeakMemory();
    const auto before = residentBytes();
    std::shared_ptr<const Instrument> instrument;
    const double seconds = wallSeconds([&] { instrument = loadInstrument(open(), options); });
    return {seconds, megabytes(instrument->bank->memoryBytes()), megabytes(peakResidentBytes() - before)};
}

void compactMemory(benchmark::State& state) {
    const bool wet = state.range(0) == 0;
    const auto open = [&] { return wet ? wetSet(150).open() : openSampleSet(demoPackage()); };
    const SampleSet set = open();
    const double pcmMb =
        megabytes(surveySounds(set.organ, *set.samples, LoadPlan(set.organ, {})).needs.pcmBytes);
    setFigure(wet ? "A generated wet set of 150 pipes, as PCM" : "The demo set, as PCM", pcmMb, "MB", 0);
    while (state.KeepRunning())
        for (const auto mode : {MemoryMode::full, MemoryMode::compact}) {
            const LoadCost cost = costOfLoading(open, {.memory = mode, .useCache = false});
            setFigure(mode == MemoryMode::full ? "  in full" : "  in compact", 100 * cost.finalMb / pcmMb,
                      "% of that", 1);
            setFigure("    the peak while loading, over the final size", cost.peakMb - cost.finalMb, "MB", 0);
        }
}
BENCHMARK(compactMemory)->Arg(0)->Arg(1)->Iterations(1);

void compactError(benchmark::State& state) {
    const auto playDemoPiece = [](MemoryMode mode) {
        Rig rig(loadInstrument(openSampleSet(demoPackage()), {.memory = mode, .useCache = false}));
        rig.console->registration.setAll(statesDrawing(rig.console->organ, std::array{std::string("all")}));
        return renderedLeft(rig.console, openSong("demo"));
    };
    while (state.KeepRunning())
        setFigure("Compact against full, the demo piece on all the demo set's stops",
                  differenceDb(playDemoPiece(MemoryMode::compact), playDemoPiece(MemoryMode::full)), "dB", 1);
}
BENCHMARK(compactError)->Iterations(1);

/// The wet set is written out as plain WAV files, which are the hardest for a cache to beat.
void secondLoad(benchmark::State& state) {
    const Scratch files;
    std::string location = state.range(0) == 0 ? demoPackage() : "builtin";
    if (state.range(0) == 2) {
        const SampleSet set = wetSet(100).open();
        for (const auto& file : set.organ.files)
            files.write(file, WavFile::of(set.samples->read(file)).bytes());
        location = files.write("wet.organ", wetSet(100).definition());
    }
    const LoadOptions options{.memory = static_cast<MemoryMode>(state.range(1))};
    const auto open = [&] { return openSampleSet(location); };
    double first = INFINITY, second = INFINITY;
    while (state.KeepRunning()) {
        const Scratch cache;
        setenv("XDG_CACHE_HOME", cache.folder.c_str(), 1);
        first = std::min(first, costOfLoading(open, options).seconds);
        second = std::min(second, costOfLoading(open, options).seconds);
    }
    constexpr std::array names{"the demo set", "the built-in organ", "a wet set of 100 pipes in WAV files"};
    setFigure(std::string("First load of ") + names.at(state.range(0)) +
                  (state.range(1) == 0 ? ", full" : ", compact"),
              first, "s");
    setFigure("  the second, from the cache", first / second, "x faster", 1);
}
BENCHMARK(secondLoad)->Args({0, 0})->Args({0, 1})->Args({1, 0})->Args({2, 0})->Args({2, 1})->Iterations(3);

void tenTimesThePipes(benchmark::State& state) {
    const auto costOf = [](int pipes) {
        const GeneratedSet set{
            .pipes = pipes,
            .plan = {.bits = 24, .attackSeconds = 0.2, .loopSeconds = 0.3, .roomSeconds = 0.8}};
        return costOfLoading([&] { return set.open(); }, {.memory = MemoryMode::compact, .useCache = false});
    };
    while (state.KeepRunning()) {
        const LoadCost small = costOf(1000), large = costOf(10'000);
        setFigure("Loading 10,000 generated pipes rather than 1,000", large.seconds / small.seconds,
                  "x the time", 1);
        setFigure("  and at its peak", large.peakMb / small.peakMb, "x the memory", 1);
    }
}
BENCHMARK(tenTimesThePipes)->Iterations(1);

void tenTimesTheDefinition(benchmark::State& state) {
    const auto reading = [](int pipes) {
        return [text = wetSet(pipes).definition()] { openDefinition(text); };
    };
    const auto seconds = race(state, {reading(4000), reading(40'000)});
    setFigure("Reading a definition of 40,000 pipes rather than 4,000", seconds[1] / seconds[0], "x the time",
              1);
}
BENCHMARK(tenTimesTheDefinition)->Iterations(5);

/// All that `info` does. The samples are not there, so that it is the definition that is measured.
void hauptwerkDefinition(benchmark::State& state) {
    const Scratch smallRoot, largeRoot;
    const auto written = [](int stops, const Scratch& root) {
        TestHauptwerk set = largeHauptwerk(stops);
        set.files["read me.txt"];
        return set.writeTo(root);
    };
    const std::string small = written(74, smallRoot), large = written(740, largeRoot);
    const auto describe = [](const std::string& path) {
        const SampleSet set = openSampleSet(path, {.panels = true});
        surveySounds(set.organ, *set.samples, LoadPlan(set.organ, {}));
    };
    const auto seconds =
        race(state, {[&] { pugi::xml_document().load_file(large.c_str()); }, [&] { describe(large); },
                     [&] { describe(small); }, [&] { openSampleSet(large, {.panels = true}); }});
    const auto peakBytes = [&](const std::string& path) {
        forgetPeakMemory();
        const auto before = residentBytes();
        describe(path);
        return static_cast<double>(peakResidentBytes() - before);
    };
    setFigure("Describing a Hauptwerk definition of " + formatBytes(fs::file_size(large)),
              seconds[1] / seconds[0], "x parsing it", 1);
    setFigure("  without looking for its samples' headers", seconds[3] / seconds[0], "x parsing it", 1);
    setFigure("  against one of a tenth the rows", seconds[1] / seconds[2], "x the time", 1);
    setFigure("  and at its peak", peakBytes(large) / peakBytes(small), "x the memory", 1);
}
BENCHMARK(hauptwerkDefinition)->Iterations(5);

} // namespace
} // namespace pallet::test
