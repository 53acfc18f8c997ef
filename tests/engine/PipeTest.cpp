#include "support/Test.h"

namespace pallet::test {
namespace {

/// The largest step of a sine, and a little for a fade on top of it.
float smoothStep(double hz, double amplitude = 0.25) {
    return static_cast<float>(1.15 * amplitude * 2 * pi * hz / rate);
}

/// The pitch of the release that follows a note of this length.
int releaseHeardAfter(Rig& rig, double heldMs) {
    rig.down(60).run(ms(heldMs));
    rig.up(60).run(ms(30));
    const Signal heard = rig.run(ms(50));
    rig.ringOut();
    return std::ranges::max({400, 1000, 1500}, {}, [&](int hz) { return partialDb(heard, hz); });
}

} // namespace

TEST(Pipe, ALoopPlaysItsLastFrame) {
    for (const std::string tuning : {"0", "31.7"}) {
        Rig rig(onePipe({{sine(480, 0.5, 300)}, {{100, 199}}}, "PitchTuning=" + tuning));
        rig.down(60).run(100);
        EXPECT_LT(spuriousDb(rig.run(ms(500)), 480 * ratioFromCents(std::stod(tuning))), -80) << tuning;
    }
}

TEST(Pipe, SeveralLoopsAreAllTakenWithoutAClick) {
    WavFile file{{sine(400, 0.25, ms(400))}, {{ms(50), ms(150) - 1}, {ms(100), ms(400) - 1}}};
    std::ranges::transform(file.audio[0].begin() + ms(200), file.audio[0].begin() + ms(300),
                           sine(1000, 0.02, ms(100)).begin(), std::unreachable_sentinel,
                           file.audio[0].begin() + ms(200), std::plus());
    Rig rig(onePipe(file));
    const Signal heard = rig.down(60).run(ms(20'000));
    const double markDb = rmsDb(heard) + spuriousDb(heard, 400) - rmsDb(sine(1000, 0.02, ms(100)));
    EXPECT_LT(markDb, -5.2); // the long loop alone would have the mark a third of the time
    EXPECT_GT(markDb, -9);
    EXPECT_LT(largestStep(heard), smoothStep(400) + smoothStep(1000, 0.02));
}

TEST(Pipe, ALoopCrossfadeHidesABadLoopAndIsShortenedIfItDoesNotFit) {
    const WavFile file{{sine(400, 0.25, 9000)}, {{500, 8000}}};
    EXPECT_GT(largestStep(Rig(onePipe(file)).down(60).run(ms(500))), 0.1);
    const auto instrument = onePipe(file, "Pipe001LoopCrossfadeLength=50");
    EXPECT_THAT(joined(instrument->warnings), HasSubstr("crossfade"));
    const Signal heard = Rig(instrument).down(60).run(ms(500));
    EXPECT_LT(largestStep(heard), smoothStep(400));
    EXPECT_GT(rmsDb(std::span(heard).last(ms(100))), -18);
}

TEST(Pipe, ANoteOfAnyLengthEndsSmoothly) {
    for (const bool hasRelease : {true, false}) {
        const auto instrument = onePipe(hasRelease ? tonePipe(400) : tonePipe(400).part(0, ms(300)));
        for (std::size_t frames = 0; frames <= ms(20); frames += 1 + frames / 3) {
            Rig rig(instrument, {.voiceLimit = 8});
            rig.run(10);
            rig.down(60).run(frames);
            EXPECT_GT(peakOf(rig.up(60).ringOut()), 0.1) << frames;
            EXPECT_LT(largestStep(rig.audio[0]), smoothStep(400)) << frames;
            EXPECT_EQ(rig.engine.voices(), 0);
        }
    }
}

TEST(Pipe, OneWithNoLoopPlaysOnceWhateverTheKeyDoes) {
    const WavFile file{{sine(400, 0.25, ms(200))}};
    Rig rig(onePipe(file));
    rig.down(60).run(ms(10));
    rig.up(60).ringOut();
    EXPECT_EQ(rig.engine.endOfSound(), ms(200));
    EXPECT_LT(differenceDb(std::span(rig.audio[0]).first(ms(180)), std::span(file.audio[0]).first(ms(180))),
              -120);
}

TEST(Pipe, IfAskedAShortNoteGetsAShorterTailUnlessTheSetHasAShortRelease) {
    const WavFile file{{sine(400, 0.25, ms(5000))}, {{0, ms(300) - 1}}, ms(300)};
    const auto tailMs = [&](const std::string& keys, double heldMs) {
        Rig rig(onePipe(file, keys));
        rig.engine.perform({.gainDb = 0, .tails = Tails::shortened});
        rig.down(60).run(ms(heldMs));
        return rig.up(60).ringOut().size() / ms(1);
    };
    EXPECT_GE(tailMs("", 1000), 4690U);
    EXPECT_LT(tailMs("", 40), 1500U);
    EXPECT_GE(tailMs("Pipe001MaxKeyPressTime=100", 40), 4690U);
}

TEST(Pipe, ReleasesAreChosenByKeyPressTime) {
    TestOrgan organ;
    organ.addFile("short.wav", {{sine(1000, 0.25, ms(300))}});
    organ.addFile("medium.wav", {{sine(1500, 0.25, ms(300))}});
    organ.addToneStop(1, 1,
                      "Pipe001ReleaseCount=2|Pipe001Release001=medium.wav|Pipe001Release001MaxKeyPressTime="
                      "300|Pipe001Release002=short.wav|Pipe001Release002MaxKeyPressTime=100");
    Rig rig(organ.load());
    EXPECT_EQ(releaseHeardAfter(rig, 100), 1000);
    EXPECT_EQ(releaseHeardAfter(rig, 101), 1500);
    EXPECT_EQ(releaseHeardAfter(rig, 301), 400);
}

TEST(Pipe, AnAttackWithNoCueUsesTheSeparateReleaseAndEnds) {
    TestOrgan organ;
    WavFile attack = tonePipe(400);
    attack.cue.reset();
    organ.addFile("release.wav", {{sine(1000, 0.25, ms(300))}});
    organ.addStop(1, {organ.addFile("attack.wav", attack)},
                  "Pipe001LoadRelease=Y|Pipe001ReleaseCount=1|Pipe001Release001=release.wav");
    Rig rig(organ.load());
    for (int note = 0; note < 8; ++note)
        EXPECT_EQ(releaseHeardAfter(rig, 400), 1000);
    EXPECT_EQ(rig.engine.voices(), 0);
}

TEST(Pipe, AttacksAreChosenByVelocityAndByThePauseBefore) {
    TestOrgan organ;
    organ.addFile("hard.wav", tonePipe(1000));
    organ.addFile("again.wav", tonePipe(1500));
    organ.addToneStop(1, 1,
                      "Pipe001AttackCount=2|Pipe001Attack001=hard.wav|Pipe001Attack001AttackVelocity=100|"
                      "Pipe001Attack002=again.wav|Pipe001Attack002MaxTimeSinceLastRelease=200");
    Rig rig(organ.load());
    EXPECT_THAT(rig.down(60, 0, 99).sounding(), ElementsAre(400));
    rig.up(60).run(ms(150));
    EXPECT_THAT(rig.down(60, 0, 99).sounding(), ElementsAre(1500));
    rig.up(60).run(ms(250));
    EXPECT_THAT(rig.down(60, 0, 100).sounding(), ElementsAre(1000));
}

TEST(Pipe, AnIndependentReleasePlaysWholeWhileTheAttackRunsOn) {
    TestOrgan organ;
    const WavFile knock{{noise(0.2, ms(100))}};
    organ.addFile("knock.wav", knock);
    organ.addToneStop(
        1, 1, "Percussive=Y|HasIndependentRelease=Y|Pipe001ReleaseCount=1|Pipe001Release001=knock.wav");
    Rig lifted(organ.load()), held(organ.load());
    lifted.down(60).run(ms(10));
    held.down(60).run(ms(10));
    Signal added = lifted.up(60).run(ms(80));
    std::ranges::transform(added, held.run(ms(80)), added.begin(), std::minus());
    EXPECT_LT(differenceDb(added, std::span(knock.audio[0]).first(ms(80))), -100);
}

TEST(Pipe, LevelAndPitchAddUpOverOrganChestRankAndPipe) {
    TestOrgan organ;
    organ.set("Organ", "AmplitudeLevel=50|PitchTuning=10");
    organ.set("WindchestGroup001", "Gain=2|PitchTuning=-4");
    organ.addToneStop(
        1, 1,
        "AmplitudeLevel=120|PitchTuning=100|Pipe001Gain=-5|Pipe001PitchTuning=1.5|MinVelocityVolume=50");
    const auto instrument = organ.load();
    for (const double rateHz : {44100, 48000, 96000}) {
        const Signal heard = Rig(instrument, {.rateHz = rateHz}).down(60, 0, 64).run(20000);
        EXPECT_NEAR(centsOff(heard, 400 * ratioFromCents(107.5), rateHz), 0, 0.01);
        EXPECT_NEAR(partialDb(heard, 400 * ratioFromCents(107.5), rateHz),
                    dbFromGain(0.25 * 0.6 * (0.5 + 0.5 * 64 / 127)) - 3, 0.01);
    }
}

TEST(Pipe, TrackerDelayPostponesKeyDownAndKeyUpAlike) {
    const auto play = [](const std::string& keys) {
        Rig rig(onePipe(tonePipe(400), keys));
        rig.down(60).run(ms(400));
        rig.up(60).run(ms(200));
        return rig.audio;
    };
    EXPECT_LT(
        differenceDb(play("TrackerDelay=25")[0], excerpt(play(""), -std::ptrdiff_t{ms(25)}, ms(575))[0]),
        -120);
}

TEST(Pipe, ATuningReachesAHeldNoteWithoutAClick) {
    WavFile file = tonePipe(260);
    Rig rig(onePipe(file, "PitchTuning=50|PitchCorrection=2"));
    EXPECT_NEAR(centsOff(rig.down(60).run(ms(300)), 260 * ratioFromCents(50)), 0, 0.01);
    const int meantone = findTemperament("meantone");
    const double wantedHz =
        hzFromNote(60) * 415 / 440 * ratioFromCents(2 + temperaments()[meantone].centsFromEqual[0]);
    EXPECT_NEAR(centsOff(rig.tune({meantone, 415}).run(ms(300)), wantedHz), 0, 0.01);
    EXPECT_LT(largestStep(rig.audio[0]), smoothStep(268));
}

TEST(WaveTremulant, EntersTheOtherAttackInPhaseAndLeavesOtherPipesAlone) {
    TestOrgan organ;
    organ.add("Tremulant", "Name=Wave|TremulantType=Wave|DefaultToEngaged=N");
    organ.addFile("shaken.wav",
                  {{sine(400, 0.25, ms(300), rate, 2.5), Signal(sine(400, 0.2, ms(300), rate, 2.5))},
                   {{ms(100), ms(300) - 1}}});
    organ.addToneStop(1, 2,
                      "Pipe001IsTremulant=0|Pipe001AttackCount=1|Pipe001Attack001=shaken.wav|"
                      "Pipe001Attack001IsTremulant=1");
    Rig rig(organ.load());
    rig.down(60).run(ms(200) + 17);
    rig.draw("Wave").run(ms(200));
    EXPECT_LT(differenceDb(rig.audio[0], sine(400, 0.25, rig.audio[0].size())), -40);
    EXPECT_NEAR(partialDb(std::span(rig.audio[1]).last(ms(100)), 400), dbFromGain(0.2), 0.05);

    Rig flipped(organ.load());
    flipped.down(61).run(ms(200));
    flipped.draw("Wave").run(ms(200));
    EXPECT_EQ(flipped.audio[0], Rig(organ.load()).down(61).run(ms(400)));
}

TEST(WaveTremulant, FlippedTwiceWithinOneCrossfadeLeavesNoVoiceBehind) {
    Rig rig(wholeOrgan().load());
    rig.down(60, 1).run(ms(100));
    for (const bool on : {true, false, true})
        rig.draw("Wave", on).run(ms(3));
    EXPECT_EQ(rig.engine.voices(), 4);
    rig.up(60, 1).ringOut();
    EXPECT_EQ(rig.engine.voices(), 0);
    EXPECT_LT(largestStep(rig.audio[0]), smoothStep(205, 0.02));
}

TEST(VoiceLimit, ShedsTheQuietestTailsGentlyAndKeepsEveryHeldNote) {
    TestOrgan organ;
    organ.addToneStop(1, 1, "Gain=-20", 2000);
    for (const auto& [name, hz, amplitude] : {std::tuple("quiet.wav", 100, 0.01), {"loud.wav", 3000, 0.025}})
        organ.addFile(name, {{sine(hz, amplitude, ms(9000))}, {{0, ms(300) - 1}}, ms(300)});
    organ.addStop(1, std::vector<std::string>(12, "quiet.wav"), "Pipe001=DUMMY|Pipe012=loud.wav");
    Rig rig(organ.load(), {.voiceLimit = 64});
    rig.down(60).down(71).run(ms(400));
    rig.up(71);
    int mostVoices = 0;
    for (int chord = 0; chord < 40; ++chord) {
        for (int note = 61; note < 69; ++note)
            rig.down(note);
        rig.run(ms(60));
        mostVoices = std::max(mostVoices, rig.engine.voices());
        for (int note = 61; note < 69; ++note)
            rig.up(note);
        EXPECT_NEAR(partialDb(rig.run(ms(40)), 2000), dbFromGain(0.025), 0.05);
    }
    EXPECT_GE(mostVoices, 56);
    EXPECT_LE(mostVoices, 64);
    EXPECT_LT(largestStep(rig.audio[0]),
              smoothStep(2000, 0.025) + smoothStep(3000, 0.025) + smoothStep(100, 64 * 0.01));
    EXPECT_NEAR(partialDb(std::span(rig.audio[0]).last(ms(100)), 3000), dbFromGain(0.025),
                0.2); // the loud tail
}

TEST(Pipe, ACueInsideALoopIsNoReleaseIfTheSoundNeverDiesAway) {
    const WavFile steady{{sine(400, 0.25, ms(2000))}, {{ms(100), ms(600) - 1}}, ms(400)};
    const std::string loopByDefinition =
        "Pipe001LoopCount=1|Pipe001Loop001Start=4800|Pipe001Loop001End=28799";
    for (const auto& instrument :
         {onePipe(steady), onePipe({steady.audio, {}, steady.cue}, loopByDefinition)}) {
        EXPECT_THAT(joined(instrument->warnings), HasSubstr("never dies away"));
        Rig rig(instrument);
        rig.down(60).run(ms(1000));
        rig.up(60).run(ms(100));
        EXPECT_EQ(rig.engine.voices(), 0);
    }
    WavFile dying = tonePipe(400);
    dying.cue = ms(290);
    EXPECT_TRUE(onePipe(dying)->bank->releases[0].usable());
}

} // namespace pallet::test
