#include "sets/builtin/PipeSynthesis.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// Names the limits that these pipes fail.
std::string limitsFailed(const std::vector<Recording>& pipes, Alignment alignment,
                         JoinMethod joins = JoinMethod::turned) {
    Verdicts sustain, attack;
    for (const Recording& pipe : pipes) {
        const auto instrument = onePipe(WavFile::of(pipe), {}, MemoryMode::full, joins);
        sustain.append(judgeKeyUps(instrument, pipe, alignment, Zone::sustain, 4));
        attack.append(judgeKeyUps(instrument, pipe, alignment, Zone::attack, 2));
    }
    std::string failed;
    const auto check = [&](const char* name, const std::vector<double>& values, double share, double limit) {
        if (const double value = percentile(values, share); value > limit)
            failed += std::string(name) + " " + std::to_string(value) + "; ";
    };
    check("median mismatch", sustain.mismatchDb, 0.5, -18.8);
    check("p95 mismatch", sustain.mismatchDb, 0.95, -4.5);
    check("sustain level", sustain.levelErrorDb, 0.95, 0.4);
    check("attack level", attack.levelErrorDb, 0.95, 0.9);
    check("sustain bands", sustain.bandErrorDb, 0.95, 1.3);
    check("attack bands", attack.bandErrorDb, 0.95, 2.7);
    return failed;
}

void expectOnlyTheMapPasses(std::vector<Recording> pipes) {
    EXPECT_EQ(limitsFailed(pipes, Alignment::best), "");
    pipes.resize(10);
    EXPECT_THAT(limitsFailed(pipes, Alignment::off),
                AllOf(HasSubstr("median mismatch"), HasSubstr("p95 mismatch"), HasSubstr("sustain level"),
                      HasSubstr("attack level")));
    EXPECT_THAT(limitsFailed(pipes, Alignment::table), HasSubstr("level"));
}

/// The level of each 5 ms, in dB.
std::vector<double> levelsOf(const Signal& signal, std::size_t windowFrames = ms(5)) {
    std::vector<double> levels;
    for (std::size_t at = 0; at + windowFrames <= signal.size(); at += windowFrames / 4)
        levels.push_back(rmsDb(std::span(signal).subspan(at, windowFrames)));
    return levels;
}

/// A loop and a release of one steady level.
WavFile steadyPipe(Signal audio) {
    return {{std::move(audio)}, {{ms(300), ms(600) - 1}}, ms(600), 0};
}

std::shared_ptr<const Instrument> twoFiles(const WavFile& attack, const WavFile& release,
                                           const std::string& keys = {}) {
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("attack.wav", attack)},
                  "Pipe001ReleaseCount=1|Pipe001Release001=" + organ.addFile("release.wav", release) + "|" +
                      keys);
    return organ.load();
}

} // namespace

TEST(JoinQuality, SyntheticPipesMeetTheLimitsOnlyWhenAligned) {
    const Tone flute{{0, -30, -18}}, reed{{-14, -3, 0, -2, -5, -4, -9}, -7};
    std::vector<Recording> pipes;
    for (const int note : {31, 50, 67, 84, 101})
        for (const Tone& tone : {flute, reed})
            pipes.push_back(synthesisePipe(
                tone, {.note = note + 0.0, .loopSeconds = 0.5, .roomSeconds = 1.2, .seed = pipes.size()}));
    expectOnlyTheMapPasses(pipes);
}

TEST(JoinQuality, RealPipesMeetTheLimitsOnlyWhenAligned) {
    std::vector<Recording> pipes;
    for (const auto& [name, bytes] : demoPipes())
        pipes.push_back(decoded(bytes));
    expectOnlyTheMapPasses(pipes);
    EXPECT_THAT(limitsFailed(pipes, Alignment::best, JoinMethod::offset),
                AllOf(HasSubstr("sustain bands"), HasSubstr("attack bands"), Not(HasSubstr("mismatch"))));
}

TEST(JoinQuality, ASeparateReleaseFileJoinsAsCleanlyAsOneInside) {
    const auto pipes = demoPipes();
    for (const char* name : {"Montre8/055-G.wav", "Hautbois8/066-F#.wav", "FlHarm8/090-F#.wav"}) {
        const Recording pipe = decoded(pipes.at(name));
        const WavFile whole = WavFile::of(pipe);
        const std::size_t cue = pipe.cue.value_or(0);
        const auto inside = judgeKeyUps(onePipe(whole), pipe, Alignment::best, Zone::sustain, 4);
        const auto apart = judgeKeyUps(twoFiles(whole.part(0, cue), whole.part(cue, pipe.frames)), pipe,
                                       Alignment::best, Zone::sustain, 4);
        EXPECT_THAT(apart.levelErrorDb, testing::Pointwise(testing::DoubleNear(0.1), inside.levelErrorDb))
            << name;
        // The two cannot agree in mismatch, since a release inside its file is entered before the cue, where
        // it is still most like the held sound. One in a file of its own has nothing there. So it is held to
        // a correlation of 0.93, and to what is heard, band by band.
        EXPECT_LT(std::ranges::max(apart.mismatchDb), -8.5) << name;
        EXPECT_LT(std::ranges::max(apart.bandErrorDb), 1) << name;
    }
}

TEST(JoinQuality, AReleaseOfAnotherRateAndWidthJoinsInPhase) {
    WavFile release{{sine(400, 0.25, 44100, 44100, 1), sine(400, 0.25, 44100, 44100, 1)}};
    release.rateHz = 44100;
    const auto instrument = twoFiles(tonePipe(400).part(0, ms(300)), release);
    for (std::size_t hold = ms(400); hold < ms(403); hold += 17) {
        Rig rig(instrument);
        rig.down(60).run(hold);
        rig.up(60).run(ms(50));
        EXPECT_LT(differenceDb(std::span(rig.audio[1]).subspan(hold),
                               std::span<const float>(sine(400, 0.25, hold + ms(50))).subspan(hold)),
                  -40);
    }
}

TEST(JoinQuality, AKeyLiftedWhileThePipeSwellsHasNoDipOrBump) {
    WavFile file = steadyPipe(sine(400, 0.5, ms(1500)));
    for (std::size_t i = 0; i < ms(200); ++i)
        file.audio[0][i] *= static_cast<float>(i) / ms(200);
    const auto instrument = onePipe(file);
    for (std::size_t hold = ms(20); hold <= ms(150); hold += 611) {
        Rig rig(instrument);
        rig.down(60).run(hold);
        const auto levels = levelsOf(rig.up(60).run(ms(20)));
        const auto heldDb = [&](std::size_t frame) {
            return rmsDb(std::span(file.audio[0]).subspan(frame, ms(5)));
        };
        EXPECT_GT(std::ranges::min(levels), heldDb(hold) - 0.3) << hold;
        EXPECT_LT(std::ranges::max(levels), heldDb(hold + ms(5)) + 0.3) << hold;
    }
}

TEST(JoinQuality, TheLevelHoldsWhetherTheReleaseIsIdenticalOrUnrelated) {
    for (const Signal& audio : {sine(400, 0.25, ms(1500)), noise(0.25, ms(1500))}) {
        const auto instrument = onePipe(steadyPipe(audio));
        constexpr int keyUps = 150; // noise has a level only on average
        Signal power(ms(30));
        for (int keyUp = 0; keyUp < keyUps; ++keyUp) {
            Rig rig(instrument, {.voiceLimit = 4});
            rig.down(60).run(ms(350) + 73 * static_cast<std::size_t>(keyUp));
            const Signal heard = rig.up(60).run(power.size());
            for (std::size_t i = 0; i < power.size(); ++i)
                power[i] += heard[i] * heard[i] / keyUps;
        }
        std::ranges::transform(power, power.begin(), [](float value) { return std::sqrt(value); });
        EXPECT_THAT(levelsOf(power), testing::Each(testing::DoubleNear(rmsDb(audio), 0.4)));
    }
}

TEST(JoinQuality, ALevelThatTheBuilderSetIsKept) {
    for (const double db : {-8, 6}) {
        Rig rig(twoFiles(tonePipe(400).part(0, ms(300)), {{sine(400, 0.25 * gainFromDb(db), ms(1000))}}));
        rig.down(60).run(ms(500));
        rig.up(60).run(ms(30));
        EXPECT_NEAR(partialDb(rig.run(ms(50)), 400), dbFromGain(0.25) + db, 0.1);
    }
}

TEST(JoinQuality, AKeyNoiseOverASilentLoopStartsAtItsFirstFrame) {
    const WavFile placeholder{{noise(1.4 / 32768, 4000)}, {{0, 3999}}}, click{{noise(0.5, ms(300))}};
    const auto instrument = twoFiles(placeholder.withBits(16), click);
    for (const auto alignment : {Alignment::best, Alignment::table}) {
        Rig rig(instrument);
        rig.align(alignment).down(60).run(1234);
        EXPECT_LT(differenceDb(rig.up(60).run(64), std::span(click.audio[0]).first(64)), -70);
    }
}

TEST(JoinQuality, AStatedCrossfadeHoldsForAReleaseThatDoesNotAlign) {
    Rig rig(twoFiles(tonePipe(400).part(0, ms(300)), {{sine(1000, 0.25, ms(1000))}},
                     "Pipe001Release001ReleaseCrossfadeLength=200"));
    rig.down(60).run(ms(500));
    const Signal heard = rig.up(60).run(ms(300));
    EXPECT_NEAR(partialDb(std::span(heard).subspan(ms(90), ms(20)), 400), dbFromGain(0.25) - 3, 0.5);
    EXPECT_LT(partialDb(std::span(heard).subspan(ms(200), ms(50)), 400), -90);
}

TEST(JoinQuality, WhereAReleaseAlignsTheMeasuredFadeWinsUnlessThePlayerWantsTheSets) {
    const auto tailOf = [](const std::string& keys, Fades fades) {
        Rig rig(onePipe(tonePipe(400), keys));
        rig.engine.perform({.gainDb = 0, .fades = fades});
        rig.down(60).run(ms(500));
        return rig.up(60).run(ms(200));
    };
    const std::string stated = "Pipe001ReleaseCrossfadeLength=200";
    EXPECT_EQ(tailOf(stated, Fades::measured), tailOf({}, Fades::set));
    const auto halfwayDb = [&](Fades fades) {
        return rmsDb(excerpt({tailOf(stated, fades)}, ms(95), ms(105))[0]);
    };
    EXPECT_NEAR(halfwayDb(Fades::set),
                dbFromGain((0.25 / std::sqrt(2.0) + gainFromDb(halfwayDb(Fades::measured))) / 2), 0.1);
}

TEST(ReleaseMap, StaysWithinItsRangeAtEveryPosition) {
    for (const double hz : {30, 400, 3000}) {
        const auto instrument = onePipe(tonePipe(hz));
        const ReleaseMap& map = instrument->bank->handovers[0].map;
        std::vector<double> offsets;
        for (std::size_t position = 0; position < ms(300); ++position)
            offsets.push_back(map.lookup(static_cast<double>(position)).offsetFrames);
        EXPECT_GE(std::ranges::min(offsets), -map.leadFrames) << hz;
        EXPECT_LE(std::ranges::max(offsets) + map.leadFrames, 1.02 * map.reachFrames) << hz;
    }
}

TEST(ReleaseMap, WithItsPartialsTakesUnderATwentiethOfItsRecording) {
    for (const int rateHz : {8000, 22050, 44100, 96000})
        for (const std::size_t channels : {1, 2}) {
            Recording reed =
                synthesisePipe({{0, 0, 0}, -2}, {.note = 50, .rateHz = rateHz, .roomSeconds = 0.6});
            reed.audio.resize(channels);
            const WavFile file = WavFile::of(reed).withBits(16);
            const auto instrument = onePipe(file);
            const Handover& handover = instrument->bank->handovers[0];
            EXPECT_TRUE(handover.turns());
            EXPECT_LT(20 * (handover.map.bytes.size() + handover.held.bytes.size() +
                            handover.release.bytes.size() + handover.release.haste.size() + sizeof handover),
                      file.bytes().size());
        }
}

} // namespace pallet::test
