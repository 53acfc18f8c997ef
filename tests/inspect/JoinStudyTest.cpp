#include "inspect/JoinStudy.h"
#include "support/Test.h"

namespace pallet::test {

TEST(JoinStudy, ShowsTheLastKeyUpAsTheEngineJoinedIt) {
    const auto instrument = onePipe(tonePipe(400));
    const JoinStudy study(instrument, rankReleases(*instrument).front().choice);
    for (const auto alignment : {Alignment::best, Alignment::table, Alignment::off}) {
        Rig rig(instrument);
        rig.align(alignment).down(60).run(ms(420) + 53);
        const Signal heard = rig.up(60).run(3 * study.windowFrames());
        const JoinTrace trace = study.trace(rig.console->lastKeyUp.load().position, alignment);
        EXPECT_LT(differenceDb(std::span(trace.joined).subspan(trace.keyUpFrame), heard), -80);
    }
    EXPECT_GT(study.trace(study.awkwardPosition(), Alignment::off).mismatchDb, 5.9);
    EXPECT_THAT(study.peaks(5000, 5300), ElementsAre(5040, 5160, 5280));
}

TEST(ReleaseFit, TheWorstComesFirstAndThoseWithNoJoinLast) {
    WavFile poor = tonePipe(500);
    poor.cue = ms(320);
    std::ranges::copy(sine(540, 0.25, ms(100)), poor.audio[0].begin() + ms(300));
    TestOrgan organ;
    organ.addStop(1,
                  {organ.addFile("once.wav", {{noise(0.1, 999)}}), organ.addFile("good.wav", tonePipe(400)),
                   organ.addFile("poor.wav", poor), "poor.wav"},
                  "Name=Flute");
    const auto fits = rankReleases(*organ.load());
    EXPECT_EQ(fits.at(0).label, "Manual 1/Flute D4");
    EXPECT_EQ(fits.at(0).sharedBy, 2);
    EXPECT_GT(fits.at(0).typicalMismatchDb, -6);
    EXPECT_LT(fits.at(2).typicalMismatchDb, -30);
    EXPECT_EQ(fits.at(3).kindName(), "plays once");
}

} // namespace pallet::test
