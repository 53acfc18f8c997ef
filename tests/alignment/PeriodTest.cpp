#include "alignment/Period.h"
#include "support/Test.h"

namespace pallet::test {

TEST(Period, IsWithinACentFrom16HzTo8KHzWhateverTheFundamental) {
    const std::size_t frames = periodWindowFrames(rate);
    for (const double fundamental : {1.0, 0.03, 0.0})
        for (int step = 0; step <= 24; ++step) {
            const double hz = 16 * std::pow(500, step / 24.0);
            if (fundamental == 0 && 3 * hz > 23000)
                continue; // a lone second harmonic is simply a higher pipe
            Signal sum = noise(0.003, frames, step);
            for (int harmonic = 1; harmonic <= 7 && harmonic * hz < 23000; ++harmonic)
                std::ranges::transform(sum,
                                       sine(harmonic * hz,
                                            0.2 * (harmonic == 1 ? fundamental : 1.0 / harmonic), frames,
                                            rate, harmonic),
                                       sum.begin(), std::plus());
            EXPECT_NEAR(centsFromRatio(rate / estimatePeriod({sum}, rate).value_or(1) / hz), 0, 1)
                << hz << " Hz, fundamental " << fundamental;
        }
}

TEST(Period, NoiseAndSilenceHaveNone) {
    EXPECT_EQ(estimatePeriod({noise(0.3, periodWindowFrames(rate))}, rate), std::nullopt);
    EXPECT_EQ(estimatePeriod({Signal(periodWindowFrames(rate))}, rate), std::nullopt);
}

TEST(Period, ComesFromTheSoundAndNotFromWhatTheFileClaims) {
    WavFile file = tonePipe(435);
    file.note = 40;
    EXPECT_NEAR(centsFromRatio(rate / 435.0 / onePipe(file)->bank->attacks[0].periodFrames), 0, 0.1);
}

} // namespace pallet::test
