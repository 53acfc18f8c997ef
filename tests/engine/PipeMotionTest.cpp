#include "sets/builtin/PipeSynthesis.h"
#include "support/Test.h"
#include "support/TestHauptwerk.h"

namespace pallet::test {
namespace {

/// A pipe with equal partials at these multiples of its pitch, under the knob "Shake" and the pedal "Box".
TestHauptwerk movedPipe(int hz, const std::vector<int>& partials, const std::string& layer = {},
                        const std::string& tremulant = "d=6") {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", hz, layer).addKnob(2, "Shake").add("Tremulant", "a=1|c=2|" + tremulant);
    set.addSlider(1, "Box", 127).add("Enclosure", "a=1|c=1");
    WavFile pipe = tonePipe(hz, 0);
    for (const int partial : partials)
        std::ranges::transform(pipe.audio[0], tonePipe(partial * hz, 0.1).audio[0], pipe.audio[0].begin(),
                               std::plus());
    set.files[std::to_string(hz) + ".wav"] = pipe.bytes();
    return set;
}

TestHauptwerk& withWaveforms(TestHauptwerk& set, int hz, const std::string& depths = {}) {
    set.addWaveform(1, {0.01, 0.2}).addWaveform(2, {0.4}).add("TremulantWaveform", "a=1|c=1|d=1|e=2");
    return set.add("TremulantWaveformPipe", "a=" + std::to_string(hz) + "|b=1|" + depths);
}

struct Wobble {
    double db, cents; ///< from trough to crest
};

Wobble wobbleOf(const Signal& signal, double hz) {
    std::vector<double> levels, pitches;
    for (std::size_t at = 0; at + ms(10) <= signal.size(); at += ms(5)) {
        levels.push_back(partialDb(std::span(signal).subspan(at, ms(10)), hz));
        pitches.push_back(centsOff(std::span(signal).subspan(at, ms(10)), hz));
    }
    return {std::ranges::max(levels) - std::ranges::min(levels),
            std::ranges::max(pitches) - std::ranges::min(pitches)};
}

Signal shaken(const TestHauptwerk& set) {
    Rig rig(set.load());
    rig.draw("Flute").draw("Shake").down(60).run(ms(400));
    return rig.run(ms(1000));
}

double swingDb(double share) {
    return dbFromGain((1 + share) / (1 - share));
}

} // namespace

TEST(PipeMotion, AWaveformGivesTheDepthsAndTheTremulantTheSpeed) {
    for (const int cycles : {1, 7}) {
        TestHauptwerk set = movedPipe(2000, {1}, "p=-3|y=50");
        set.addWaveform(1, {0.02, 0.4}, cycles).add("TremulantWaveform", "a=1|c=1|d=1");
        const Signal held = shaken(set.add("TremulantWaveformPipe", "a=2000|b=1|c=-3|d=80"));
        EXPECT_NEAR(wobbleOf(held, 2000).db, swingDb(0.4 * gainFromDb(-6)), 0.1);
        EXPECT_NEAR(wobbleOf(held, 2000).cents, centsFromRatio(1.008 / 0.992), 0.5);
        EXPECT_GT(partialDb(held, 2006), partialDb(held, 2009) + 10);
    }
}

TEST(PipeMotion, TheUpperPartialsHaveTheirOwnWaveform) {
    TestHauptwerk set = movedPipe(1000, {1, 12});
    const Signal held = shaken(withWaveforms(set, 1000, "d=0"));
    EXPECT_NEAR(wobbleOf(held, 1000).db, swingDb(0.2), 0.2);
    EXPECT_NEAR(wobbleOf(held, 12'000).db, swingDb(0.4), 0.3);
}

TEST(PipeMotion, AWaveformThatIsMissingOrWildIsBroughtToAUsualDepthAndSparesABell) {
    const auto tied = [](const std::string& layer, const std::vector<double>& depths) {
        TestHauptwerk set = movedPipe(2000, {1}, layer);
        set.addWaveform(1, depths.empty() ? std::vector{0.0} : depths)
            .add("TremulantWaveform", "a=1|c=1|d=1")
            .add("TremulantWaveformPipe", "a=2000|b=1");
        if (depths.empty())
            set.files.erase("wave1.wav");
        return set;
    };
    for (const auto& set : {tied("", {}), tied("", {1, 1})}) {
        const Wobble wobble = wobbleOf(shaken(set), 2000);
        EXPECT_NEAR(wobble.db, swingDb(0.15), 0.1);
        EXPECT_NEAR(wobble.cents, 20.8, 0.5);
    }
    EXPECT_THAT(joined(tied("", {}).open().warnings.lines()), HasSubstr("wave1.wav: not found"));
    Rig bell(tied("d=N", {}).load());
    EXPECT_LT(wobbleOf(bell.draw("Flute").draw("Shake").down(60).run(ms(290)), 2000).db, 0.01);
}

TEST(PipeMotion, ATremulantStartsAndStopsAtItsRates) {
    TestHauptwerk set = movedPipe(2000, {1}, "", "d=6|e=4|f=10|g=50");
    Rig rig(withWaveforms(set, 2000, "d=0").load());
    EXPECT_LT(wobbleOf(rig.draw("Flute").draw("Shake").down(60).run(ms(500)), 2000).db, swingDb(0.1));
    rig.run(ms(500));
    EXPECT_NEAR(wobbleOf(rig.run(ms(200)), 2000).db, swingDb(0.2), 0.2);
    rig.draw("Shake", false).run(ms(210));
    EXPECT_LT(wobbleOf(rig.run(ms(200)), 2000).db, 0.01);
}

TEST(PipeMotion, ABoxTakesTrebleOrBassWhereEachPipeSays) {
    const auto lossesDb = [](const std::string& filter, float open, const std::string& layer = {}) {
        Rig rig(movedPipe(200, {1, 7, 60}, layer).add("EnclosurePipe", "a=1|b=200|c=4|f=9|" + filter).load());
        rig.console->registration.setSwell(0, open);
        const Signal held = rig.draw("Flute").down(60).run(ms(300));
        return std::array{-20 - partialDb(held, 200), -20 - partialDb(held, 1400),
                          -20 - partialDb(held, 12'000)};
    };
    const auto near = [](double first, double seventh, double top, double within) {
        using testing::DoubleNear;
        return ElementsAre(DoubleNear(first, within), DoubleNear(seventh, within), DoubleNear(top, within));
    };
    EXPECT_THAT(lossesDb("d=200|e=1400", 1), near(0, 0, 0, 0.01));
    EXPECT_THAT(
        lossesDb("d=200|e=1400", 0),
        ElementsAre(testing::DoubleNear(4, 0.1), testing::DoubleNear(13, 1.3), testing::DoubleNear(13, 0.1)));
    EXPECT_THAT(lossesDb("d=2000|e=9000", 0), near(4, 4.5, 12.5, 0.8));
    EXPECT_THAT(lossesDb("d=3000|e=300", 0), near(12.5, 7, 4, 0.8));
    EXPECT_THAT(lossesDb("d=200|e=100", 0), near(4.2, 4, 4, 0.25));
    EXPECT_THAT(lossesDb("d=200|e=1400", 0.5f), near(2, 6.1, 6.5, 0.3));
    EXPECT_THAT(lossesDb("d=200|e=1400", 0, "q=-6"), near(2, 6.1, 6.5, 0.3));
    EXPECT_LT(lossesDb("d=200|e=1400|g=8000|h=16000", 0.5f)[1], 2.5);
}

TEST(PipeMotion, ALayerHasItsBalanceBrightnessAndEqualiser) {
    const auto levelsDb = [](const std::string& layer) {
        Rig rig(movedPipe(200, {1, 60}, layer).load());
        const Signal left = rig.draw("Flute").down(60).run(ms(300));
        return std::array{partialDb(left, 200) + 20, partialDb(left, 12'000) + 20,
                          partialDb(rig.audio[1], 200) + 20};
    };
    EXPECT_NEAR(levelsDb("r=50")[0], dbFromGain(0.5), 0.02);
    EXPECT_NEAR(levelsDb("r=50")[2], dbFromGain(1.5), 0.02);
    for (const char* layer : {"c1=-6", "i1=2|k1=-6"}) {
        EXPECT_NEAR(levelsDb(layer)[0], 0, 0.3) << layer;
        EXPECT_NEAR(levelsDb(layer)[1], -6, 0.7) << layer;
    }
}

TEST(PipeMotion, ItIsSmoothAndTheSameAtAnyBlockSize) {
    TestHauptwerk set = movedPipe(4000, {1});
    const auto instrument = withWaveforms(set, 4000)
                                .add("EnclosurePipe", "a=1|b=4000|c=4|d=1000|e=7000|f=9|g=4000|h=9000")
                                .load();
    const auto played = [&](std::size_t blockFrames) {
        Rig rig(instrument);
        rig.blockFrames = blockFrames;
        rig.draw("Flute").down(60).run(ms(101));
        rig.draw("Shake").console->registration.setSwell(0, 0.3f);
        const Signal held = rig.run(ms(1003));
        rig.up(60).run(ms(33));
        rig.down(60).draw("Shake", false).console->registration.setSwell(0, 1);
        rig.run(ms(900));
        rig.up(60).run(ms(200));
        return std::pair(held, rig.audio[0]);
    };
    const auto [held, whole] = played(512);
    double sidebandDb = -200, apartDb = -200;
    for (const double tickHz : {-375.0, -187.5, 187.5, 375.0})
        for (int off = -60; off <= 60; ++off)
            sidebandDb = std::max(sidebandDb, partialDb(held, 4000 + tickHz + off) - rmsDb(held) - 3);
    for (const std::size_t blockFrames : {1, 37, 2048})
        apartDb = std::max(apartDb, differenceDb(played(blockFrames).second, whole));
    std::cout << "the worst sideband: " << sidebandDb << " dB; between block sizes: " << apartDb << " dB\n";
    EXPECT_LT(sidebandDb, -75);
    EXPECT_LT(apartDb, -120);
}

/// The same key-up without the tremulant and the box tells what the recording itself does to the level.
TEST(PipeMotion, TheLevelHoldsAtKeyUp) {
    std::vector<double> errors;
    Random random(2);
    for (const double note : {48, 66, 84}) {
        const double hz = hzFromNote(note);
        TestHauptwerk set = movedPipe(400, {});
        set.files["400.wav"] =
            WavFile::of(synthesisePipe({{0, -6, -10, -16}}, {.note = note, .roomSeconds = 1})).bytes();
        withWaveforms(set, 400).add("EnclosurePipe", "a=1|b=400|c=6|f=9|d=" + std::to_string(hz) +
                                                         "|e=" + std::to_string(7 * hz));
        const auto instrument = set.load();
        const auto window = static_cast<std::size_t>(std::ceil(hz / 100) * rate / hz);
        for (int keyUp = 0; keyUp < 20; ++keyUp) {
            const std::size_t frames = ms(random.between(500, 900));
            const auto open = static_cast<float>(random.between(0, 1));
            const auto levelsOf = [&](bool moves, bool lifts) {
                Rig rig(instrument);
                rig.console->registration.setSwell(0, moves ? open : 1);
                rig.draw("Flute").draw("Shake", moves).down(60).run(frames - window);
                const double before = rmsDb(rig.run(window));
                rig.down(60, 0, lifts ? 0 : 127);
                return std::array{rmsDb(rig.run(window)) - before, rmsDb(rig.run(window)) - before};
            };
            errors.push_back(
                keyUpErrorDb(levelsOf(true, true), levelsOf(false, true), levelsOf(true, false)));
        }
    }
    std::cout << "level error at key-up: " << percentile(errors, 0.95) << " dB\n";
    EXPECT_LT(percentile(errors, 0.95), 0.5);
}

} // namespace pallet::test
