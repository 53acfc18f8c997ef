#include "benchmarks/Figures.h"
#include "benchmarks/GeneratedSet.h"
#include "settings/Setting.h"
#include "support/TestOrgan.h"

#include <numeric>

namespace pallet::test {
namespace {

/// What a player feels: a piece on all the stops of a wet, retuned set, with its joins and tails. Each
/// block's time is its best of the passes, which leaves out the machine's own interruptions.
void music(benchmark::State& state) {
    constexpr std::size_t block = 64;
    constexpr int stops = 12, keys = 56;
    const auto mode = static_cast<MemoryMode>(state.range(0));
    const auto instrument = GeneratedSet{.pipes = stops * keys,
                                         .keys = keys,
                                         .plan = {.bits = 24, .attackSeconds = 1, .loopSeconds = 2},
                                         .releaseSeconds = {3, 4, 5},
                                         .retuned = true}
                                .load(mode);
    const Song song = benchSong();
    std::vector<double> best(ms(1000 * song.events.back().seconds) / block + 1, INFINITY);
    int mostVoices = 0;
    while (state.KeepRunning()) {
        Engine engine(std::make_shared<LiveConsole>(instrument), {});
        SpanBuffer left{}, right{};
        const Outputs out{{left.data(), right.data()}};
        auto event = song.events.begin();
        for (std::size_t index = 0; index < best.size(); ++index) {
            best[index] = std::min(
                best[index], wallSeconds([&] {
                    for (; event != song.events.end() && ms(1000 * event->seconds) <= index * block; ++event)
                        engine.handle(event->message);
                    out.clear(block);
                    engine.render(out, block);
                }));
            mostVoices = std::max(mostVoices, engine.voices());
        }
    }
    const double blockSeconds = static_cast<double>(block) / rate;
    setFigure(
        "A piece on twelve wet stops, " + std::string(settingWithId("memory").choices()[state.range(0)].id),
        blockSeconds * static_cast<double>(best.size()) / std::accumulate(best.begin(), best.end(), 0.0),
        "x real time", 1);
    setFigure("  its worst block of 64", 100 * std::ranges::max(best) / blockSeconds, "% of its time", 0);
    setFigure("  most voices", mostVoices, "", 0);
}
BENCHMARK(music)->Arg(0)->Arg(1)->Iterations(2);

} // namespace

} // namespace pallet::test
