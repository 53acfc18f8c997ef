#include "benchmarks/Figures.h"
#include "reverb/Convolver.h"
#include "support/Judge.h"

#include <numeric>

#ifdef JUCE_MODULE_AVAILABLE_juce_dsp
#include <juce_dsp/juce_dsp.h>
#endif

namespace pallet::test {
namespace {

constexpr std::size_t reverbBlock = 64, reverbBlocks = 8192;

/// Each block's best time of five passes, since the machine's own interruptions would be the worst blocks.
/// Returns their mean.
double timeBlocks(const std::string& name, const std::function<void(StereoOut)>& process) {
    std::vector<double> best(reverbBlocks, 1), all;
    for (int pass = 0; pass < 5; ++pass) {
        Signal left = noise(0.3, reverbBlock * reverbBlocks), right = left;
        for (std::size_t block = 0; block < reverbBlocks; ++block) {
            all.push_back(wallSeconds([&] {
                process({&left[block * reverbBlock], &right[block * reverbBlock]});
            }));
            best[block] = std::min(best[block], all.back());
        }
    }
    const auto mean = [](const std::vector<double>& times) {
        return std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
    };
    for (auto* times : {&best, &all}) {
        std::ranges::sort(*times);
        setFigure(name + ": p99.9 block" + (times == &all ? ", interrupted" : ""),
                  (*times)[times->size() * 999 / 1000] / mean(*times), "times the mean");
    }
    setFigure(name + ": mean block", 1e6 * mean(best), "microseconds");
    return mean(best);
}

void reverb(benchmark::State& state) {
    const Channels room{noise(0.01, ms(6000), 1), noise(0.01, ms(6000), 2), noise(0.01, ms(6000), 3),
                        noise(0.01, ms(6000), 4)};
    for ([[maybe_unused]] auto round : state) {
        Convolver stereo({room.data(), 2}), trueStereo(room);
        timeBlocks("Reverb of 6 s, true stereo",
                   [&](StereoOut block) { trueStereo.process(block, reverbBlock); });
        [[maybe_unused]] const double own =
            timeBlocks("Reverb of 6 s", [&](StereoOut block) { stereo.process(block, reverbBlock); });
#ifdef JUCE_MODULE_AVAILABLE_juce_dsp
        using Rival = juce::dsp::Convolution;
        juce::AudioBuffer<float> buffer(2, countOf(room[0]));
        for (int side = 0; side < 2; ++side)
            buffer.copyFrom(side, 0, room[side].data(), buffer.getNumSamples());
        Rival rival(Rival::NonUniform{2048});
        rival.loadImpulseResponse(std::move(buffer), rate, Rival::Stereo::yes, Rival::Trim::no,
                                  Rival::Normalise::no);
        rival.prepare({rate, reverbBlock, 2});
        const double theirs = timeBlocks("JUCE's convolver", [&](StereoOut block) {
            std::array channels{block.left, block.right};
            juce::dsp::AudioBlock<float> audio(channels.data(), channels.size(), reverbBlock);
            rival.process(juce::dsp::ProcessContextReplacing<float>(audio));
        });
        setFigure("Reverb of 6 s: time against JUCE's convolver", own / theirs, "times");
#endif
    }
}
BENCHMARK(reverb)->Iterations(1);

} // namespace
} // namespace pallet::test
