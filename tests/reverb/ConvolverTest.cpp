#include "reverb/Convolver.h"
#include "reverb/Reverb.h"
#include "support/AudioThread.h"
#include "support/Test.h"

namespace pallet::test {

/// By the definition, in double precision.
void addConvolution(const Signal& input, const Signal& response, std::vector<double>& out) {
    for (std::size_t i = 0; i < input.size(); ++i)
        for (std::size_t k = 0; input[i] != 0 && k < response.size() && i + k < out.size(); ++k)
            out[i + k] += double{input[i]} * response[k];
}

TEST(Convolver, EqualsDirectConvolutionAtAnyBlockSize) {
    constexpr std::size_t frames = 45'000;
    Random random(5);
    Channels input{noise(0.5, 70, 1), noise(0.5, 70, 2)}; // a burst, and then clicks, which are quick to sum
    for (auto& side : input) {
        side.resize(frames);
        for (int click = 0; click < 60; ++click)
            side[random.below(frames)] = static_cast<float>(random.between(-1, 1));
    }
    for (const auto& [channels, length] : {std::pair(1, 1), std::pair(2, 64), std::pair(4, 65),
                                           std::pair(1, 1025), std::pair(2, 8193), std::pair(4, 22'000)}) {
        Channels response(channels);
        for (int channel = 0; channel < channels; ++channel)
            response[channel] = noise(0.3, length, 10 + channel);
        std::array wanted{std::vector<double>(frames), std::vector<double>(frames)};
        for (int from = 0; from < 2; ++from)
            for (int to = 0; to < 2; ++to)
                if (channels == 4 || from == to)
                    addConvolution(input[from], response[channels == 4 ? 2 * from + to : from % channels],
                                   wanted[to]);
        for (const int block : {1, 37, 64, 5000, 0}) {
            Convolver convolver(response);
            Channels heard = input;
            for (std::size_t at = 0, count = 0; at < frames; at += count) {
                count = std::min<std::size_t>(frames - at, block > 0 ? block : random.below(700));
                convolver.process({&heard[0][at], &heard[1][at]}, count);
            }
            for (std::size_t side = 0; side < 2; ++side)
                EXPECT_LT(differenceDb(heard[side], Signal(wanted[side].begin(), wanted[side].end())), -120)
                    << channels << " channels of " << length << " in blocks of " << block;
        }
    }
}

TEST(Convolver, KeepsNothingPastItsMemoryAndAsksForNothing) {
    Convolver convolver(Channels{noise(0.3, 20'000)});
    Signal left = noise(0.5, 777);
    left.resize(777 + convolver.memoryFrames() + 30'000);
    Signal right = left;
    EXPECT_EQ(forbiddenActs([&] { convolver.process({left.data(), right.data()}, left.size()); }), "");
    EXPECT_EQ(peakOf(std::span(left).last(30'000)), 0);
}

TEST(Reverb, ARoomGivesTheSameLevelAtEveryRate) {
    const Scratch scratch;
    WavFile echo{.audio = {Signal(9000)}, .rateHz = 44100};
    echo.audio[0][4410] = 0.3f; // a whole number of periods
    for (const double rateHz : {22050, 44100, 48000, 96000}) {
        Reverb reverb;
        reverb.setImpulse(scratch.write("echo.wav", echo.bytes()));
        reverb.prepare(rateHz);
        Signal left = sine(1000, 0.25, 30'000, rateHz), right = left;
        reverb.process({left.data(), right.data()}, left.size(), 1);
        EXPECT_NEAR(rmsDb(std::span(left).last(9000)), dbFromGain(0.5 / std::sqrt(2)), 0.02) << rateHz;
    }
}

TEST(Reverb, ConvolvesAndChangesWithoutAClick) {
    const Scratch scratch;
    WavFile echo{{Signal(9000)}};
    echo.audio[0][6000] = 0.3f;
    Reverb reverb;
    reverb.prepare(rate);
    Signal left = sine(100, 0.25, ms(3000)), right = left;
    const Signal dry = left;
    for (std::size_t at = 0; at < left.size(); at += 480) {
        if (at == ms(1000))
            reverb.setImpulse(scratch.write("echo.wav", echo.bytes()));
        reverb.process({&left[at], &right[at]}, 480, at < ms(100) ? 0 : at < ms(2000) ? 0.5 : 0);
    }
    EXPECT_TRUE(std::ranges::equal(std::span(left).first(ms(100)), std::span(dry).first(ms(100))));
    EXPECT_GT(
        differenceDb(std::span(left).subspan(ms(500), ms(400)), std::span(dry).subspan(ms(500), ms(400))),
        -30);
    EXPECT_NEAR(partialDb(std::span(left).subspan(ms(1500), ms(400)), 100), dbFromGain(0.125),
                0.02); // 6000 frames are 12.5 periods
    EXPECT_LT(largestStep(left), 3 * largestStep(dry));
    EXPECT_EQ(left.back(), dry.back());
}

} // namespace pallet::test
