#include "sets/builtin/PipeSynthesis.h"
#include "support/TailJudge.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

/// A sine that swells for 200 ms, wavers by 3 dB in its loop, and from its cue falls by 60 dB in that time.
WavFile swellingPipe(double decaySeconds, double hz = 400) {
    WavFile file{{sine(hz, 0.25, ms(1000 + 1000 * decaySeconds))}, {{ms(500), ms(1000) - 1}}, ms(1000)};
    for (std::size_t i = 0; i < file.audio[0].size(); ++i) {
        const double seconds = static_cast<double>(i) / rate;
        const double db = seconds < 0.5 ? 0
                          : seconds < 1 ? -3 * std::sin(2 * pi * 2 * seconds)
                                        : -60 * (seconds - 1) / decaySeconds;
        file.audio[0][i] *= static_cast<float>(std::min(1.0, seconds / 0.2) * gainFromDb(db));
    }
    return file;
}

Signal tailAfter(const std::shared_ptr<const Instrument>& instrument, double noteMs,
                 Tails tails = Tails::whole, std::size_t blockFrames = 512) {
    Rig rig(instrument);
    rig.engine.perform({.gainDb = 0, .tails = tails});
    rig.blockFrames = blockFrames;
    rig.down(60).run(ms(noteMs));
    return rig.up(60).ringOut();
}

double levelAt(SignalView signal, double fromMs, double spanMs = 20) {
    return rmsDb(signal.subspan(ms(fromMs), ms(spanMs)));
}

} // namespace

TEST(TailLevel, AChordOfShortNotesLeavesWhatItWouldInTheRoom) {
    constexpr int rateHz = 16000;
    const Tone reed{{-6, -3, 0, -2, -5, -4, -9}, -7};
    std::map<std::tuple<bool, double, std::size_t>, std::vector<double>> errors;
    std::vector<double> shortened;
    for (const int note : {48, 53, 57, 62, 67, 72}) {
        const PipeInRoom pipe(
            synthesisePipe(reed,
                           {.note = note + 0.0, .rateHz = rateHz, .loopSeconds = 0.6, .roomSeconds = 0.3}),
            syntheticRoom(4, note % 2, rateHz, note));
        for (const bool releases : {false, true}) {
            const auto instrument = pipe.sampled(releases).load();
            for (const double seconds : {0.07, 0.2, 1.0})
                for (std::size_t stretch = 0; const double db : pipe.tailErrorsDb(instrument, seconds))
                    errors[{releases, seconds, stretch++}].push_back(db);
            if (!releases)
                shortened.push_back(pipe.tailErrorsDb(instrument, 0.07, Tails::shortened).back());
        }
    }
    ASSERT_EQ(errors.size(), 24U);
    for (const auto& [kind, ofEachPipe] : errors)
        EXPECT_NEAR(percentile(ofEachPipe, 0.5), 0, 1.6) << testing::PrintToString(kind);
    EXPECT_LT(percentile(shortened, 0.5), -5);
}

TEST(TailLevel, ItMeetsTheHeldSoundAndThenDecaysAtTheRoomsRateAtAnyBlockSize) {
    const WavFile file = swellingPipe(4);
    const auto instrument = onePipe(file);
    const Signal tail = tailAfter(instrument, 100);
    EXPECT_NEAR(levelAt(tail, 0, 10), levelAt(file.audio[0], 100, 10), 0.3);
    EXPECT_LT(levelAt(tail, 100) - levelAt(file.audio[0], 1100), dbFromGain(0.5) - 1);
    EXPECT_NEAR(levelAt(tail, 200) - levelAt(tail, 2200), 30, 0.1);
    EXPECT_GT(tail.size(), ms(3900));
    EXPECT_LT(largestStep(tail), 1.1 * largestStep(std::span(file.audio[0]).first(ms(110))));
    EXPECT_LT(differenceDb(tailAfter(instrument, 100, Tails::whole, 37), tail), -130);
    EXPECT_LT(tailAfter(instrument, 100, Tails::shortened).size(), ms(2600));
}

TEST(TailLevel, ALongNoteLeavesTheRecordedTailWhereverItsLevelStood) {
    const WavFile file = swellingPipe(2);
    const auto instrument = onePipe(file);
    const Signal atATrough = tailAfter(instrument, 2125), atACrest = tailAfter(instrument, 2375);
    EXPECT_NEAR(levelAt(atACrest, 0, 10) - levelAt(atATrough, 0, 10), 6, 0.3);
    for (const Signal& tail : {atATrough, atACrest})
        EXPECT_NEAR(levelAt(tail, 300), levelAt(file.audio[0], 1300), 0.4);
}

TEST(TailLevel, APipeThatHasHardlySpokenLeavesNoSwellAndAStruckOneItsOwnRing) {
    WavFile slow = swellingPipe(2), struck = slow;
    for (std::size_t i = 0; i < ms(500); ++i) {
        const double share = static_cast<double>(i) / ms(500);
        slow.audio[0][i] *= static_cast<float>(share * share);
        struck.audio[0][i] = static_cast<float>(0.25 * gainFromDb(20 - 20 * share) *
                                                std::sin(2 * pi * 400 * static_cast<double>(i) / rate));
    }
    for (const double noteMs : {60, 120})
        EXPECT_LT(levelAt(tailAfter(onePipe(slow), noteMs), 100), levelAt(slow.audio[0], noteMs) + 0.5)
            << noteMs;
    EXPECT_GT(levelAt(tailAfter(onePipe(struck), 200), 300), levelAt(struck.audio[0], 1300) + 6);
}

TEST(TailLevel, ASoundThatChangesForSecondsIsFollowedAllTheWayToItsLoop) {
    for (const double dbASecond : {-5, 5}) {
        WavFile file{{sine(400, 0.02, ms(6500))}, {{ms(4000), ms(4500) - 1}}, ms(4500)};
        for (std::size_t i = 0; i < file.audio[0].size(); ++i) {
            const double seconds = static_cast<double>(i) / rate;
            file.audio[0][i] *= static_cast<float>(
                gainFromDb(dbASecond * std::min(0.0, seconds - 4) - 30 * std::max(0.0, seconds - 4.5)));
        }
        const auto instrument = onePipe(file);
        const auto fallDb = [&](double noteMs) {
            return levelAt(file.audio[0], noteMs) - levelAt(tailAfter(instrument, noteMs), 200);
        };
        EXPECT_NEAR(fallDb(2200), fallDb(1400), 1) << dbASecond;
    }
}

TEST(TailLevel, ARetunedPipeFillsItsRoomAtItsOwnSpeed) {
    const WavFile file = swellingPipe(4);
    EXPECT_NEAR(levelAt(tailAfter(onePipe(file, "PitchTuning=1200"), 300), 250),
                levelAt(tailAfter(onePipe(file), 600), 500, 40), 0.2);
}

TEST(TailLevel, ADryPipeAndANoiseKeepTheGainOfTheirJoin) {
    WavFile wind = swellingPipe(2);
    std::ranges::transform(wind.audio[0], noise(1, wind.audio[0].size()), wind.audio[0].begin(),
                           std::multiplies());
    // The last rings for long, but for no more periods than a pipe does by itself.
    for (const WavFile& file : {swellingPipe(0.3), wind, swellingPipe(1, 40)}) {
        const auto instrument = onePipe(file);
        EXPECT_EQ(instrument->bank->handovers[0].tail.decay.roomShare, 0);
        const Signal whole = tailAfter(instrument, 170),
                     shortened = tailAfter(instrument, 170, Tails::shortened);
        EXPECT_EQ(whole, shortened);
    }
}

TEST(TailLevel, AWetReleaseKeepsTheLevelThatItsBuilderSet) {
    for (const double db : {-10, 8}) {
        WavFile file = swellingPipe(2);
        for (float& value : std::span(file.audio[0]).subspan(ms(1000)))
            value *= static_cast<float>(gainFromDb(db));
        const Signal tail = tailAfter(cutAtItsCue(file).load(), 2000);
        for (const double at : {30, 300})
            EXPECT_NEAR(levelAt(tail, at), levelAt(file.audio[0], 1000 + at), 0.6) << db;
    }
}

TEST(TailLevel, AReleaseForShortNotesIsNotTakenForASoftOne) {
    const WavFile file = swellingPipe(2);
    WavFile soft = file.part(ms(1000), ms(3000));
    for (float& value : soft.audio[0])
        value *= 0.45f; // as the pipe stood after 90 ms
    TestOrgan organ;
    organ.addStop(1, {organ.addFile("long.wav", file)},
                  "Pipe001ReleaseCount=1|Pipe001Release001MaxKeyPressTime=120|Pipe001Release001=" +
                      organ.addFile("short.wav", soft));
    const Signal tail = tailAfter(organ.load(), 90);
    EXPECT_NEAR(levelAt(tail, 10, 10), levelAt(file.audio[0], 90, 10), 0.7);
    EXPECT_NEAR(levelAt(tail, 300), levelAt(soft.audio[0], 300), 0.5);
}

} // namespace pallet::test
