#include "dsp/filter/Limiter.h"
#include "sample/Smoothness.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// Of the recording and of the output.
constexpr std::array<std::pair<int, int>, 6> sweptRatesHz{
    {{48000, 48000}, {44100, 48000}, {44100, 44100}, {48000, 44100}, {96000, 48000}, {48000, 96000}}};

/// A half-scale tone recorded at `sourceRateHz`, as the voice kernel plays it shifted.
Signal shiftedTone(double hz, double cents, int sourceRateHz, int outputRateHz, int bits,
                   Quality quality = Quality::standard) {
    constexpr std::size_t frames = 2048;
    const double step = ratioFromCents(cents) * sourceRateHz / outputRateHz;
    Arena arena;
    const Channels tone{sine(hz, 0.5, static_cast<std::size_t>(frames * step) + 400, sourceRateHz)};
    auto view = StoredAudio::store(tone, bits, MemoryMode::full, arena).view();
    view.smooth = findSmoothFrom(tone) == 0;
    Signal left(frames + MixKernels::overrun), right(left.size());
    vectorMixKernels().mix({&view, &FilterBank::forRate(outputRateHz)->choose(step, sourceRateHz, quality),
                            oneFrame / 3, toPosition(step), 1, nullptr, left.data(), right.data(), frames});
    left.resize(frames);
    return left;
}

} // namespace

TEST(Resampling, ARetunedToneStaysCleanAndLevel) {
    double worstLowDb = -200, worstHighDb = -200, worstLevelDb = 0;
    for (const auto& [sourceRateHz, outputRateHz] : sweptRatesHz)
        for (int cents = -1200; cents <= 1200; cents += 96)
            for (const double hz : {300, 1500, 2000, 5000, 7900, 10000, 12500, 15000}) {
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

TEST(Resampling, HighQualityIsCleanToAHundredDecibels) {
    double worstDb = -200, foldedDb = -200;
    for (const auto& [sourceRateHz, outputRateHz] : sweptRatesHz)
        for (int cents = -1200; cents <= 1200; cents += 120)
            for (const double hz : {1500, 5000, 10000, 12500, 15000}) { // lower, the measure itself leaks
                const double heardHz = hz * ratioFromCents(cents + 0.3), mirroredHz = outputRateHz - heardHz;
                const Signal tone =
                    shiftedTone(hz, cents + 0.3, sourceRateHz, outputRateHz, 24, Quality::high);
                if (heardHz < 16000)
                    worstDb = std::max(worstDb, spuriousDb(tone, heardHz, outputRateHz));
                else if (mirroredHz < 20000)
                    foldedDb =
                        std::max(foldedDb, partialDb(tone, mirroredHz, outputRateHz) - dbFromGain(0.5));
            }
    std::cout << "high quality: spurious " << worstDb << " dB, folded " << foldedDb << " dB\n";
    EXPECT_LT(worstDb, -100);
    EXPECT_LT(foldedDb, -100);
}

TEST(Resampling, ATailIsSmoothOnceItsTrebleHasDied) {
    Signal tail = sine(200, 0.5, ms(3000));
    EXPECT_EQ(findSmoothFrom({tail}), 0U);
    for (std::size_t at = 0; const float treble : sine(9000, 0.005, ms(1000)))
        tail[at++] += treble;
    EXPECT_NEAR(findSmoothFrom({tail}), ms(1000) + 2048, 2100);
}

TEST(Resampling, UntunedPipesShareOneFilterAndSoundAsTheyWouldAlone) {
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("a.wav", tonePipe(4100, 0.25, 44100)),
                      organ.addFile("b.wav", tonePipe(6300, 0.25, 44100))});
    const auto instrument = organ.load();
    const auto played = [&](std::size_t blockFrames, double pitchHz) {
        Rig rig(instrument);
        rig.blockFrames = blockFrames;
        rig.tune({.pitchHz = pitchHz}).down(60).run(4321);
        rig.down(61).run(ms(3000));
        rig.up(61).run(ms(100));
        return rig.audio[0];
    };
    const Signal shared = played(1024, 440);
    EXPECT_EQ(shared, played(37, 440));
    EXPECT_LT(spuriousDb(std::span(shared).subspan(1000, 3000), 4100), -75);
    // The least retuning takes a pipe off the shared path. The second pipe may start a fraction of a frame
    // apart.
    const Signal alone = played(1024, 440 * (1 + 1e-12));
    EXPECT_LT(differenceDb(std::span(shared).first(4321), std::span(alone).first(4321)), -100);
    for (const double hz : {4100, 6300})
        EXPECT_NEAR(partialDb(std::span(shared).subspan(ms(100), ms(2900)), hz), -12.04, 0.01);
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
