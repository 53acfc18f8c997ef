#include "benchmarks/Figures.h"
#include "benchmarks/GeneratedSet.h"
#include "dsp/mix/MixKernels.h"
#include "support/TestOrgan.h"

namespace pallet::test {
namespace {

/// The standard sinc with no engine around it, and then without each of its waits on memory. The last figure
/// is the most that any arrangement of voices, tables and samples could reach.
void sincBound(benchmark::State& state) {
    constexpr std::size_t voices = 300, block = 1024, blocks = 48, planeFrames = (blocks + 1) * block;
    const std::vector<std::int16_t> samples(2 * voices * planeFrames, 1);
    const auto filters = FilterBank::forRate(rate);
    std::array<std::array<float, block + MixKernels::overrun>, 2> mix{};
    const auto lap = [&](bool samplesAtHand, bool oneRow) {
        return [&, samplesAtHand, oneRow] {
            for (std::size_t run = 0; run < blocks * voices; ++run) {
                const std::size_t voice = run % voices;
                const std::int16_t* left =
                    &samples[SampleView::guardFrames +
                             (samplesAtHand ? 0 : 2 * voice * planeFrames + run / voices * block)];
                const SampleView view{.planes = {left, left + planeFrames}, .stereo = true};
                const double cents = -std::abs(GeneratedSet::retuningCents(static_cast<int>(voice)));
                vectorMixKernels().mix({&view, &filters->choose(1, rate), oneFrame / 3,
                                        oneRow ? oneFrame : toPosition(ratioFromCents(cents)), 1, nullptr,
                                        mix[0].data(), mix[1].data(), block});
            }
        };
    };
    const auto seconds = race(state, {lap(false, false), lap(true, false), lap(true, true)});
    for (std::size_t index = 0;
         const char* way : {"Voices a core, the sinc of 16 taps alone",
                            "  with its samples in the first cache", "  and with one row of its table"}) {
        const double reached = static_cast<double>(voices * blocks * block) / rate / seconds[index++];
        setFigure(way, reached, "", 0);
        if (peerVoices() > 0)
            setFigure("    over GrandOrgue's polyphase", reached / peerVoices(), "x", 1);
    }
}
BENCHMARK(sincBound)->Iterations(20);

} // namespace
} // namespace pallet::test
