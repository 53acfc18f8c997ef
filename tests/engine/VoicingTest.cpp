#include "base/Text.h"
#include "import/Import.h"
#include "inspect/Evening.h"
#include "sets/builtin/PipeSynthesis.h"
#include "state/ConsoleState.h"
#include "support/Test.h"

#include <nlohmann/json.hpp>

namespace pallet::test {
namespace {

/// A fundamental and its twentieth partial, equally strong.
WavFile twoPartials(double hz = 200) {
    WavFile pipe = tonePipe(hz, 0.1);
    std::ranges::transform(pipe.audio[0], tonePipe(20 * hz, 0.1).audio[0], pipe.audio[0].begin(),
                           std::plus());
    return pipe;
}

void revoice(Rig& rig, const std::function<void(Voicing&)>& edit) {
    Voicing voicing = rig.console->voicer.get();
    edit(voicing);
    rig.console->voicer.set(voicing);
}

/// One chest in a box and under a tremulant: a treble note on key 96, and five bass pipes from key 36.
TestOrgan breathingOrgan(const WavFile& treble, const std::string& name = "Flute") {
    TestOrgan organ;
    organ.add("Enclosure", "Name=Swell|AmpMinimumLevel=50");
    organ.add("Tremulant",
              "Name=Shake|DefaultToEngaged=N|Period=160|AmpModDepth=15|StartRate=20|StopRate=20");
    std::vector<std::string> pipes(61, "DUMMY");
    for (const int key : {0, 2, 4, 7, 12})
        pipes[key] = organ.addFile("bass.wav", tonePipe(65, 0.001));
    pipes.back() = organ.addFile("treble.wav", treble);
    organ.addStop(1, pipes, "FirstAccessiblePipeLogicalKeyNumber=1|Name=" + name);
    return organ;
}

Rig& bassChord(Rig& rig, int velocity = 127) {
    for (const int note : {36, 38, 40, 43, 48})
        rig.down(note, 0, velocity);
    return rig;
}

std::vector<double> centsOver(const Signal& signal, double hz) {
    std::vector<double> cents;
    for (std::size_t at = 0; at + ms(20) <= signal.size(); at += ms(10))
        cents.push_back(centsOff(std::span(signal).subspan(at, ms(20)), hz));
    return cents;
}

} // namespace

TEST(Voicing, ScopesAddUpAndReachAHeldNoteWithoutAClick) {
    Rig rig(onePipe(twoPartials()));
    const Signal plain = rig.down(60).run(ms(300));
    const Scopes scopes(rig.console->organ);
    revoice(rig, [&](Voicing& voicing) {
        for (int level = 0; level < Scopes::levels; ++level)
            voicing.trims[scopes.nameOf(static_cast<Scopes::Level>(level), 0)] = {-1, 2, -2};
    });
    rig.run(ms(50));
    const Signal voiced = rig.run(ms(300));
    const double hz = 200 * ratioFromCents(10);
    EXPECT_NEAR(centsOff(voiced, hz), 0, 0.05);
    EXPECT_NEAR(partialDb(voiced, hz), -25, 0.05);
    EXPECT_NEAR(partialDb(voiced, 20 * hz), -25 - 9, 0.7);
    // At twelve frames a cycle, the plain note's frames may miss its steepest slope by 3.5 %.
    EXPECT_LE(largestStep(rig.audio[0]), 1.035 * largestStep(plain));
}

TEST(Voicing, AReleaseIsVoicedLikeItsAttackAndCanBeShortened) {
    const auto keyUpWith = [](const Trim& trim, float swell) {
        Rig rig(breathingOrgan(twoPartials()).load());
        rig.console->voicer.set({.trims = {{"organ", trim}}, .swellFilter = true});
        rig.console->registration.setSwell(0, swell);
        const Signal held = rig.down(96).run(ms(413)), tail = rig.up(96).ringOut();
        const auto change = [&](double hz) {
            return partialDb(std::span(tail).first(ms(40)), hz) - partialDb(std::span(held).last(ms(40)), hz);
        };
        const auto last =
            std::find_if(tail.rbegin(), tail.rend(), [](float value) { return std::abs(value) > 1e-6f; });
        return std::tuple(change(200), change(4000), static_cast<double>(tail.rend() - last));
    };
    const auto [bass, treble, frames] = keyUpWith({}, 1);
    const auto [voicedBass, voicedTreble, voicedFrames] =
        keyUpWith({.levelDb = 3, .brightnessDb = 9, .toneBalance = -30}, 0.2f);
    EXPECT_NEAR(voicedBass, bass, 0.05);
    EXPECT_NEAR(voicedTreble, treble, 0.05);
    EXPECT_NEAR(voicedFrames, frames, 512);
    EXPECT_NEAR(std::get<2>(keyUpWith({.releaseMs = 120}, 1)), ms(120), 512);
}

TEST(Voicing, GrandOrguesToneBalanceTailAndGroupsAreAppliedAndKept) {
    Rig rig(onePipe(twoPartials()));
    const auto levelsWith = [&](const std::string& keys) {
        importSettings("[Organ]\nReleaseTail=900\n[Stop001]\n" + keys, "a.cmb", *rig.console);
        rig.down(60).run(ms(100));
        const Signal held = rig.run(ms(200));
        return std::pair(partialDb(held, 200) + 20, partialDb(held, 4000) + 20);
    };
    const auto firstOrderDb = [](double ratio) { return -10 * std::log10(1 + ratio * ratio); };
    const auto dull = levelsWith("ToneBalance=-50\nReleaseTail=2000\n"),
               thin = levelsWith("Pipe001ToneBalance=50\nAudioGroup=Apse\n");
    EXPECT_NEAR(dull.first, firstOrderDb(200 / 547.0), 0.1);
    EXPECT_NEAR(dull.second, firstOrderDb(4000 / 547.0), 0.2);
    EXPECT_NEAR(thin.first, firstOrderDb(585 / 200.0), 0.1);
    EXPECT_NEAR(thin.second, firstOrderDb(585 / 4000.0), 0.1);
    EXPECT_EQ(std::pair(rig.console->voicer.of(0).releaseMs, rig.console->voicer.of(0).pair),
              std::pair(900.0f, 2));
    ConsoleState state;
    state.capture(*rig.console);
    EXPECT_EQ(ConsoleState::fromJson(state.toJson()).voicing, rig.console->voicer.get());
}

TEST(Routing, SidesPerspectivesAndTheSubwooferFindTheirPairs) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "Name=Flute");
    organ.addToneStop(1, 2, "Name=Flute (rear)", 2000);
    organ.addStop(1, {organ.addFile("low.wav", tonePipe(20)), "DUMMY"}, "Name=Bearded Bourdon");
    const auto console = std::make_shared<LiveConsole>(organ.load());
    EXPECT_THAT(Scopes(console->organ).perspectives(), ElementsAre("Front", "Rear"));
    console->voicer.set(
        {.routes = {{"flute", 2, -6, Route::Sides::cSharp}, {"REAR", 3}, {"rear", 9, 0, Route::Sides::c}},
         .perspectivesDb = {{"Rear", -3}},
         .subwooferPair = 4});
    Engine engine(console, {});
    engine.perform({.gainDb = 0});
    engine.handle(keyDown(60));
    engine.handle(keyDown(61));
    Channels audio(8, Signal(ms(1000)));
    std::array<float*, 8> channels{};
    std::ranges::transform(audio, channels.begin(), [](Signal& channel) { return channel.data(); });
    engine.render(Outputs::over(channels), ms(1000));
    const auto levelDb = [&](int pair, double hz) {
        return partialDb(std::span(audio[2 * pair - 2]).last(ms(600)), hz) + 12.04;
    };
    for (const auto& [pair, hz, db] :
         {std::tuple(1, 400, 0), {2, 500, -6}, {3, 2100, -3}, {1, 2000, -3}, {4, 20, 0}})
        for (int other = 1; other <= 4; ++other)
            if (other == pair)
                EXPECT_NEAR(levelDb(other, hz), db, 0.1) << hz;
            else
                EXPECT_LT(levelDb(other, hz), -45) << hz;
}

TEST(WindAndWood, AShutBoxTakesTheTrebleAndItsShuttersLag) {
    for (const bool filters : {false, true}) {
        Rig rig(breathingOrgan(twoPartials()).load());
        rig.console->voicer.set({.swellFilter = filters});
        rig.down(96).run(ms(200));
        rig.console->registration.setSwell(0, 0);
        EXPECT_EQ(partialDb(std::span<const float>(rig.run(ms(80))).last(ms(30)), 200) > -24, filters);
        rig.run(ms(1000));
        const Signal shut = rig.run(ms(200));
        EXPECT_NEAR(partialDb(shut, 200), -26, 0.5);
        EXPECT_NEAR(partialDb(shut, 200) - partialDb(shut, 4000), filters ? 9 : 0, 0.5);
    }
}

TEST(WindAndWood, ATrebleNoteDipsUnderABassChordAndSteadiesAndAReedLessSo) {
    const auto dipOf = [](const std::string& name) {
        Rig rig(breathingOrgan(tonePipe(2000), name).load());
        rig.console->voicer.set({.wind = 1});
        rig.down(96).run(ms(1500));
        const double before = centsOff(rig.run(ms(200)), 2000);
        const double dip = before - std::ranges::min(centsOver(bassChord(rig).run(ms(1000)), 2000));
        const auto [low, high] = std::ranges::minmax(centsOver(rig.run(ms(500)), 2000));
        EXPECT_LT(high - low, 0.1);
        EXPECT_LT(before - high, 0.8 * dip);
        bassChord(rig, 0).run(ms(1500));
        EXPECT_NEAR(centsOff(rig.run(ms(200)), 2000), before, 0.05);
        return dip;
    };
    const double flue = dipOf("Flute");
    std::cout << "the dip: " << flue << " cents\n";
    EXPECT_NEAR(flue, 9, 6);
    EXPECT_LT(dipOf("Trumpet"), flue / 3);
}

TEST(WindAndWood, ATremulantMovesThePitchSmoothlyAtAnyBlockSize) {
    const auto instrument = breathingOrgan(tonePipe(8000)).load();
    const auto played = [&](std::size_t blockFrames) {
        Rig rig(instrument);
        rig.blockFrames = blockFrames;
        rig.console->voicer.set({.trims = {{"organ", {.brightnessDb = 3}}},
                                 .swellFilter = true,
                                 .pitchTremulant = true,
                                 .wind = 1});
        rig.down(96).run(ms(101));
        bassChord(rig.draw("Shake")).console->registration.setSwell(0, 0.3f);
        const Signal held = rig.run(ms(1000));
        rig.draw("Shake", false).up(96).run(ms(300));
        return std::pair(held, rig.audio[0]);
    };
    const auto [held, whole] = played(512);
    double worstDb = -200;
    for (const double tickHz : {-750, -375, 375, 750})
        for (int off = -100; off <= 100; ++off)
            worstDb = std::max(worstDb, partialDb(held, 8000 + tickHz + off) - rmsDb(held) - 3);
    std::cout << "the worst sideband: " << worstDb << " dB\n";
    EXPECT_LT(worstDb, -75);
    for (const std::size_t blockFrames : {1, 37, 2048})
        EXPECT_LT(differenceDb(played(blockFrames).second, whole), -120) << blockFrames;

    for (const bool pitch : {false, true}) {
        Rig rig(breathingOrgan(tonePipe(2000)).load());
        rig.console->voicer.set({.pitchTremulant = pitch});
        const auto [low, high] =
            std::ranges::minmax(centsOver(rig.draw("Shake").down(96).run(ms(1000)), 2000));
        EXPECT_NEAR(high - low, pitch ? 21 : 0, 1.5);
    }
}

/// The same key-up without wind or tremulant tells what the recording itself does to the level.
TEST(WindAndWood, TheLevelHoldsAtKeyUp) {
    std::vector<double> errors;
    Random random(2);
    for (const double note : {48, 66, 84}) {
        const auto instrument =
            breathingOrgan(WavFile::of(synthesisePipe({{0, -6, -10, -16}}, {.note = note, .roomSeconds = 1})))
                .load();
        const auto window =
            static_cast<std::size_t>(std::ceil(hzFromNote(note) / 100) * rate / hzFromNote(note));
        for (int keyUp = 0; keyUp < 10; ++keyUp) {
            const std::size_t frames = ms(random.between(700, 1200));
            const auto levelsOf = [&](bool breathes, bool lifts) {
                Rig rig(instrument);
                rig.console->voicer.set({.pitchTremulant = breathes, .wind = breathes ? 1.0 : 0});
                bassChord(rig.draw("Shake", breathes)).down(96).run(frames - window);
                const double before = rmsDb(rig.run(window));
                rig.down(96, 0, lifts ? 0 : 127);
                return std::array{rmsDb(rig.run(window)) - before, rmsDb(rig.run(window)) - before};
            };
            errors.push_back(
                keyUpErrorDb(levelsOf(true, true), levelsOf(false, true), levelsOf(true, false)));
        }
    }
    std::cout << "level error at key-up: " << percentile(errors, 0.95) << " dB\n";
    EXPECT_LT(percentile(errors, 0.95), 0.5);
}

TEST(Evening, KeepsARanksSlopeAndTheOrgansTemperament) {
    TestOrgan organ;
    for (int stop = 0; stop < 3; ++stop) {
        std::string keys = "Name=Flute|HarmonicNumber=8";
        for (int pipe = 0; pipe < 12; ++pipe) {
            const auto key = "|Pipe" + threeDigits(pipe + 1);
            const bool faulty = stop == 0 && pipe == 5;
            keys.append(key).append("Gain=").append(std::to_string(-pipe - (faulty ? 3 : 0)));
            keys.append(key)
                .append("PitchTuning=")
                .append(std::to_string(100 * (pipe - 9) + pipe % 3 * 5 + (faulty ? 8 : 0)));
        }
        organ.addStop(1, std::vector(12, organ.addFile("a.wav", tonePipe(440))), keys);
    }
    const auto instrument = organ.load();
    const auto measures = measureRank(*instrument, 0);
    for (std::size_t pipe = 0; pipe < measures.size(); ++pipe) {
        EXPECT_NEAR(evenLevelsDb(measures)[pipe], pipe == 5 ? 3 : 0, 0.05) << pipe;
        EXPECT_NEAR(evenCents(*instrument, measures)[pipe], pipe == 5 ? -8 : 0, 0.1) << pipe;
    }
}

} // namespace pallet::test
