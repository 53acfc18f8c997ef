#include "support/Test.h"

namespace pallet::test {

TEST(Lookahead, TheHorizonNeverGoesBackAndStandsStillOnlyWhileTheReserveLasts) {
    Lookahead lookahead;
    Random random(1);
    std::uint64_t last = 0;
    int stood = 0;
    for (std::uint64_t now = 0; now < 100'000; ++now) {
        if (random.below(3000) == 0)
            lookahead.spendReserve(now);
        const std::uint64_t horizon = lookahead.horizon(now),
                            end = Lookahead::cellEnd(horizon, random.below(999));
        ASSERT_GE(horizon, std::max(last, now));
        ASSERT_GE(end, horizon);
        ASSERT_LT(end, now + Lookahead::mostFrames);
        stood += std::exchange(last, horizon) == horizon ? 1 : 0;
    }
    EXPECT_GT(stood, 10 * static_cast<int>(Lookahead::reserveFrames));
}

TEST(Lookahead, TailsThatGreatChordsInterruptSoundAsTheyWouldAlone) {
    TestOrgan organ(2);
    organ.addToneStop(1, 4, "PitchTuning=30");
    for (int stop = 0; stop < 12; ++stop) // they cost the engine as much as any, and add nothing
        organ.addToneStop(2, 12, "Gain=-120");
    const auto instrument = organ.load();
    const auto tails = [&](bool interrupted, std::size_t blockFrames) {
        Rig rig(instrument);
        rig.blockFrames = blockFrames;
        rig.down(60).down(61).down(62).down(63).run(ms(400));
        rig.up(60).up(61).up(62).up(63).run(ms(10));
        for (int stroke = 1; stroke <= 6; ++stroke) {
            for (int key = 60; interrupted && key < 72; ++key)
                rig.down(key, 1, stroke % 2 * 127);
            rig.run(ms(20.1 * stroke));
        }
        return rig.audio[0];
    };
    for (const std::size_t blockFrames : {19, 128, 2048})
        EXPECT_LT(differenceDb(tails(true, blockFrames), tails(false, 512)), -75) << blockFrames;
}

} // namespace pallet::test
