#include "dsp/Limiter.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// A half-scale tone recorded at `sourceRateHz`, as the voice kernel plays it shifted.
Signal shiftedTone(double hz, double cents, int sourceRateHz, int outputRateHz, int bits) {
    constexpr std::size_t frames = 2048;
    const double step = ratioFromCents(cents) * sourceRateHz / outputRateHz;
    Arena arena;
    const auto view =
        StoredAudio::store({sine(hz, 0.5, static_cast<std::size_t>(frames * step) + 400, sourceRateHz)}, bits,
                           MemoryMode::full, arena)
            .view();
    Signal left(frames + MixKernels::overrun), right(left.size());
    vectorMixKernels().mix({&view, &FilterBank::forRate(outputRateHz)->choose(step, sourceRateHz),
                            oneFrame / 3, toPosition(step), 1, nullptr, left.data(), right.data(), frames});
    left.resize(frames);
    return left;
}

} // namespace

TEST(Resampling, ARetunedToneStaysCleanAndLevel) {
    double worstLowDb = -200, worstHighDb = -200, worstLevelDb = 0;
    for (const auto& [sourceRateHz, outputRateHz] : {std::pair(48000, 48000),
                                                     {44100, 48000},
                                                     {44100, 44100},
                                                     {48000, 44100},
                                                     {96000, 48000},
                                                     {48000, 96000}})
        for (int cents = -1200; cents <= 1200; cents += 96)
            for (const double hz : {300, 2000, 5000, 7900, 10000, 12500, 15000}) {
                const double heardHz = hz * ratioFromCents(cents + 0.3);
                if (heardHz >= 16000)
                    continue;
                const Signal tone =
                    shiftedTone(hz, cents + 0.3, sourceRateHz, outputRateHz, cents % 192 == 48 ? 16 : 24);
                double& worst = hz <= 10000 ? worstLowDb : worstHighDb;
                worst = std::max(worst, spuriousDb(tone, heardHz, outputRateHz));
                worstLevelDb = std::max(worstLevelDb,
                                        std::abs(partialDb(tone, heardHz, outputRateHz) - dbFromGain(0.5)));
            }
    std::cout << "spurious: " << worstLowDb << " dB to 10 kHz, " << worstHighDb
              << " dB to 15 kHz; level: " << worstLevelDb << " dB\n";
    EXPECT_LT(worstLowDb, -75);
    EXPECT_LT(worstHighDb, -65);
    EXPECT_LT(worstLevelDb, 0.1);
}

TEST(Resampling, AToneShiftedPastNyquistDoesNotFoldIntoHearing) {
    double worstDb = -200;
    for (const int rateHz : {44100, 48000})
        for (int cents = 50; cents <= 2400; cents += 47)
            for (int hz = 6000; hz < rateHz / 2; hz += 700) {
                const double shiftedHz = hz * ratioFromCents(cents),
                             foldedHz = std::abs(std::remainder(shiftedHz, rateHz));
                if (shiftedHz > rateHz / 2.0 && foldedHz < 20000)
                    worstDb = std::max(
                        worstDb, partialDb(shiftedTone(hz, cents, rateHz, rateHz, 24), foldedHz, rateHz) -
                                     dbFromGain(0.5));
            }
    std::cout << "folded: " << worstDb << " dB\n";
    EXPECT_LT(worstDb, -60);
    EXPECT_GT(worstDb, -200);
}

TEST(Limiter, LeavesAQuietSignalUntouchedAndHoldsALoudOneCleanly) {
    Limiter limiter(rate);
    const Signal quiet = sine(100, 0.97, ms(200));
    Signal left = quiet, right = quiet;
    limiter.process(left.data(), right.data(), left.size());
    EXPECT_EQ(left, quiet);
    left = right = sine(30, 4, ms(1000));
    limiter.process(left.data(), right.data(), left.size());
    EXPECT_LT(peakOf(left), 1);
    EXPECT_LT(spuriousDb(std::span(left).subspan(ms(200)), 30), -60);
    left = right = sine(100, 0.5, ms(2000));
    limiter.process(left.data(), right.data(), left.size());
    EXPECT_EQ(left.back(), sine(100, 0.5, ms(2000)).back());
}

} // namespace pallet::test
