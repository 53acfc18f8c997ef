#include "inspect/BandFit.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// Steady partials whose phases jump by `twist` at the cue, and otherwise on each side: no one offset fits
/// them all.
WavFile twistedPipe(const std::vector<double>& partialsHz, double twist = 2, int rateHz = rate) {
    const std::size_t cue = rateHz * 6 / 10;
    WavFile file{Channels(2, Signal(2 * cue)), {{cue / 2, cue - 1}}, cue, 0, rateHz};
    for (std::size_t side = 0; side < 2; ++side)
        for (std::size_t k = 0; k < partialsHz.size(); ++k)
            for (std::size_t n = 0; n < 2 * cue; ++n)
                file.audio[side][n] += static_cast<float>(
                    (k == 0 ? 0.4 : 0.08) *
                    std::sin(2 * pi * partialsHz[k] * static_cast<double>(n) / rateHz +
                             (n >= cue ? twist * static_cast<double>(k * (k + side)) : 0)));
    return file;
}

TestOrgan inTwoFiles(const WavFile& attack, const WavFile& release, const std::string& keys = {}) {
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("attack.wav", attack.part(0, *attack.cue))},
                  "Pipe001ReleaseCount=1|Pipe001Release001=" +
                      organ.addFile("release.wav", release.part(*release.cue, release.audio[0].size())) +
                      "|" + keys);
    return organ;
}

/// How far any of these partials, on either side, leaves its level while a key comes up.
double worstPartialDb(Rig& rig, const std::vector<double>& partialsHz, std::size_t hold = ms(450)) {
    rig.down(60).run(hold);
    rig.up(60).run(ms(220));
    double worst = 0;
    for (const Signal& side : rig.audio)
        for (const double hz : partialsHz) {
            const auto levelAt = [&](std::size_t at) {
                return partialDb(std::span(side).subspan(at, ms(25)), hz);
            };
            for (std::size_t at = hold - ms(20); at < hold + ms(190); at += ms(2))
                worst = std::max(worst, std::abs(levelAt(at) - levelAt(hold - ms(30))));
        }
    return worst;
}

const std::vector<double> harmonics{300, 600, 900, 1200, 1500};

} // namespace

TEST(Turning, KeepsEveryPartialOnEachSideWhereOneOffsetLosesSome) {
    const std::vector<double> mixture{800, 1210, 1630, 2390};
    for (const auto& partials : {harmonics, mixture}) {
        const TestOrgan organ = inTwoFiles(twistedPipe(partials), twistedPipe(partials));
        Rig turned(organ.load()), offset(organ.load(MemoryMode::full, JoinMethod::offset));
        EXPECT_LT(worstPartialDb(turned, partials), 0.5);
        EXPECT_GT(worstPartialDb(offset, partials), 3);
    }
}

TEST(Turning, APipeThatNoOffsetFitsIsStillTurned) {
    WavFile file{Channels(2, Signal(ms(1200))), {{ms(300), ms(600) - 1}}, ms(600)};
    std::vector<double> partials;
    Random random(3);
    for (int k = 1; k <= 16; ++k) {
        partials.push_back(300.0 * k);
        for (Signal& side : file.audio)
            for (const std::size_t first : {ms(0), ms(600)}) {
                const Signal wave = sine(partials.back(), 0.04, ms(600), rate, random.between(0, 2 * pi));
                const auto part = std::span(side).subspan(first);
                std::ranges::transform(wave, part, part.begin(), std::plus());
            }
    }
    const auto instrument = inTwoFiles(file, file).load();
    EXPECT_LT(instrument->bank->handovers[1].map.typicalCorrelation, leastUsefulCorrelation);
    Rig rig(instrument);
    EXPECT_LT(worstPartialDb(rig, partials), 1);
}

TEST(Turning, WorksRetunedCompactAndAcrossRates) {
    auto retuned = harmonics;
    for (double& hz : retuned)
        hz *= ratioFromCents(330);
    Rig rig(inTwoFiles(twistedPipe(harmonics), twistedPipe(harmonics, 2, 44100), "PitchTuning=330")
                .load(MemoryMode::compact));
    EXPECT_LT(worstPartialDb(rig, retuned), 0.3);
}

TEST(Turning, FollowsATremulantAndTheBeatOfACeleste) {
    const auto shaken = [](double seconds, int k) {
        return std::sin(2 * pi * 300 * k * (seconds + 1e-4 * std::sin(2 * pi * 5 * seconds)));
    };
    const auto beating = [](double seconds, int k) {
        return std::sin(2 * pi * 300 * k * seconds) + 0.5 * std::sin(2 * pi * 302.5 * k * seconds);
    };
    for (const auto wave : {+shaken, +beating}) {
        Recording pipe{{.rateHz = rate,
                        .channels = 1,
                        .bits = 32,
                        .frames = ms(2000),
                        .loops = {{ms(400), ms(1200) - 1}},
                        .cue = ms(1300),
                        .note = 62.37},
                       {noise(1e-3, ms(2000))}};
        for (std::size_t n = 0; n < pipe.frames; ++n)
            for (int k = 1; k <= 5; ++k) // each harmonic comes by a path of its own length, as in a room
                pipe.audio[0][n] +=
                    static_cast<float>(0.2 / k * wave(static_cast<double>(n) / rate + 0.0313 * k * k, k));
        const auto worst = [&](JoinMethod joins) {
            return std::ranges::max(judgeKeyUps(onePipe(WavFile::of(pipe), {}, MemoryMode::full, joins), pipe,
                                                Alignment::best, Zone::sustain, 8)
                                        .bandErrorDb);
        };
        EXPECT_LT(worst(JoinMethod::turned), 1);
        EXPECT_GT(worst(JoinMethod::offset), 1.5);
    }
}

TEST(Turning, EndsInTheRecordedReleaseAndDoesNotDependOnTheBlockSize) {
    const auto instrument = inTwoFiles(twistedPipe(harmonics), twistedPipe(harmonics)).load();
    Rig whole(instrument), pieces(instrument);
    pieces.blockFrames = 37;
    for (Rig* rig : {&whole, &pieces})
        worstPartialDb(*rig, harmonics);
    EXPECT_LT(differenceDb(pieces.audio[1], whole.audio[1]), -130);
    const JoinStudy study(instrument, {0, 0, 1});
    const KeyUpAudio audio = study.play(ms(450), Alignment::best, true, 0, ms(200));
    EXPECT_LT(differenceDb(std::span(audio.joined[0]).subspan(ms(155)),
                           std::span(audio.release[0]).subspan(ms(155))),
              -130);
    const BandFit fit = fitByBand(study);
    EXPECT_LT(fit.worst.db, 1);
    EXPECT_GT(fit.turningGainDb(), 3);
}

TEST(Turning, APipeThatItDoesNotHelpIsLeftUnturned) {
    EXPECT_FALSE(
        inTwoFiles(twistedPipe(harmonics, 0), twistedPipe(harmonics, 0)).load()->bank->handovers[1].turns());
}

TEST(Turning, ALateCueIsEnteredEarlyAndABetterOneIsOffered) {
    WavFile file = tonePipe(200);
    file.loops = {{ms(100), ms(200) - 1}};
    file.note = 0;
    const Signal closing = sine(270, 0.25, ms(200));
    std::ranges::copy(closing, file.audio[0].begin() + ms(303));
    const JoinStudy study(onePipe(file), {0, 0, 0});
    EXPECT_LT(study.trace(ms(152), Alignment::best).mismatchDb, -20);
    EXPECT_NEAR(fitByBand(study).betterCue.value_or(0), ms(290), ms(4));
    EXPECT_FALSE(fitByBand(JoinStudy(onePipe(tonePipe(200)), {0, 0, 0})).betterCue);
}

TEST(Takes, TheMicrophonesOfOnePipeSoundAsTheirSumWould) {
    const Recording pipe = decoded(demoPipes().at("Hautbois8/090-F#.wav"));
    WavFile sum = WavFile::of(pipe).withBits(32);
    TestOrgan organ;
    for (const float sign : {1.0f, -1.0f}) {
        WavFile microphone = sum;
        microphone.audio.resize(1);
        std::ranges::transform(pipe.audio[0], pipe.audio[1], microphone.audio[0].begin(),
                               [&](float left, float right) { return (left + sign * right) / 2; });
        organ.addStop(1, {organ.addFile(sign > 0 ? "mid.wav" : "side.wav", microphone)});
    }
    const auto instrument = organ.load();
    ASSERT_NE(instrument->takeOf(0), none);
    Rig apart(instrument, {.rateHz = 44100}), asOne(onePipe(sum), {.rateHz = 44100});
    for (const std::size_t hold : {ms(700), ms(830), ms(970)}) {
        for (Rig* rig : {&apart, &asOne})
            rig->down(60).run(hold);
        const Signal heard = apart.up(60).ringOut(),
                     wanted = asOne.up(60).ringOut(); // mid and side make the left
        for (std::size_t at = 0; at < ms(300); at += ms(60))
            EXPECT_NEAR(rmsDb(std::span(heard).subspan(at, ms(60))),
                        rmsDb(std::span(wanted).subspan(at, ms(60))), 1);
    }
}

TEST(Takes, TheMicrophonesDrawOneLotForAttackLoopAndRelease) {
    TestOrgan organ;
    for (const float sign : {1.0f, -1.0f}) { // they cancel for as long as they stay in step
        std::vector<std::string> names;
        for (int version = 0; version < 2; ++version) {
            WavFile file = twistedPipe(harmonics, 1 + version);
            file.loops.push_back({ms(100), ms(500) - 1});
            for (Signal& side : file.audio)
                std::ranges::transform(side, noise(0.02, side.size(), version), side.begin(),
                                       [&](float tone, float wind) { return sign * (tone + wind); });
            names.push_back(organ.addFile(std::to_string(organ.files.size()), file));
        }
        organ.addStop(1, {names[0]}, "Pipe001AttackCount=1|Pipe001Attack001=" + names[1]);
    }
    Rig rig(organ.load());
    for (int note = 0; note < 8; ++note) {
        rig.down(60).run(ms(1700) + 37 * static_cast<std::size_t>(note));
        EXPECT_EQ(rig.engine.voices(), 2);
        rig.up(60).ringOut();
    }
    EXPECT_LT(peakOf(rig.audio[0]), 1e-6);
}

TEST(Takes, PipesThatAreOnlyCutAlikeAreNoTake) {
    TestOrgan organ;
    organ.addToneStop(1, 1);
    organ.addToneStop(1, 1, "", 700);
    EXPECT_EQ(organ.load()->takeOf(0), none);
}

TEST(KeyUpSpreader, ATuttiEndsWithin4MsAtAnyBlockSizeAndCanBeStruckAgainMeanwhile) {
    TestOrgan organ;
    for (int stop = 0; stop < 300; ++stop)
        organ.addToneStop(1, 1, "AmplitudeLevel=" + std::to_string(1 + stop % 7));
    const auto instrument = organ.load();
    Rig whole(instrument), pieces(instrument);
    pieces.blockFrames = 37;
    for (Rig* rig : {&whole, &pieces}) {
        rig->down(60).run(ms(400));
        rig->up(60).run(1);
        EXPECT_EQ(rig->engine.voices(), 300 + 128);
        rig->run(ms(4));
        EXPECT_FALSE(rig->engine.anyHeld());
        rig->down(60).run(ms(400));
        rig->up(60).run(ms(2));
        rig->down(60).run(ms(700));
        EXPECT_EQ(rig->engine.voices(), 300);
        rig->up(60).ringOut();
        EXPECT_EQ(rig->engine.voices(), 0);
    }
    EXPECT_LT(differenceDb(pieces.audio[0], whole.audio[0]), -120);
}

} // namespace pallet::test
