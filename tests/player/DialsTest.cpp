#include "player/OwnTemperament.h"
#include "player/PlayerTest.h"
#include "player/Readouts.h"
#include "support/AudioThread.h"

namespace pallet::test {

class PlayersDials : public WithPlayer {
protected:
    static constexpr int knobs = 15; // a channel

    static MidiTarget piston(Dials::Dial dial, int steps) {
        return {MidiTarget::Kind::dialButton, Dials::buttonFor(dial, steps)};
    }
    static MidiMessage program(int number) { return MidiMessage::make(MidiMessage::program, knobs, number); }

    void teach(MidiTarget target, const std::vector<MidiMessage>& messages) {
        player->console()->midi.learn(target);
        play(1, messages);
        tick();
        tick(10);
        ASSERT_EQ(player->console()->midi.learning(), MidiTarget{});
    }
    void teachKnob(Dials::Dial dial, int number) {
        std::vector<MidiMessage> sweep;
        for (const int value : {0, 20, 50, 90, 127})
            sweep.push_back(control(number, value, knobs));
        teach({MidiTarget::Kind::dial, dial}, sweep);
    }
    Signal settled(const std::vector<MidiMessage>& messages) {
        play(ms(700), messages);
        return play(ms(100))[0];
    }
    [[nodiscard]] Tuning tuning() const { return player->settings().performance.tuning; }
};

TEST_F(PlayersDials, LearntPistonsMoveThePitchAndTheTransposerAndPanic) {
    start(inHost);
    teach(piston(Dials::pitch, 10), {program(1)});
    teach(piston(Dials::pitch, 0), {program(2)});
    teach(piston(Dials::transposer, 1), {program(3)});
    teach({MidiTarget::Kind::panic}, {program(4)});
    EXPECT_NEAR(centsOff(settled({keyDown(60), program(1), program(1)}), 400), 20, 0.05);
    EXPECT_NEAR(centsOff(settled({program(2), program(3)}), 500), 0, 0.05);
    tick();
    EXPECT_TRUE(player->console()->handles.isLit(piston(Dials::transposer, 1)));
    EXPECT_EQ(peakOf(settled({program(4)})), 0);
}

TEST_F(PlayersDials, LearntKnobsSetTheGainTheVolumeAndThePitch) {
    start(inHost);
    teachKnob(Dials::gain, 20);
    teachKnob(Dials::volume, 21);
    teachKnob(Dials::pitch, 22);
    play(1, {control(20, 126, knobs)}); // just where learning has left it
    EXPECT_EQ(player->settings().performance.gainDb, 0);
    const double leastDb = settingWithId("gain").range.low;
    EXPECT_NEAR(partialDb(settled({keyDown(60), control(20, 0, knobs), control(21, 127, knobs),
                                   control(22, 64, knobs)}),
                          400),
                fullDb + leastDb, 0.02);
    EXPECT_EQ(tuning().pitchHz, 440);
    set("gain", 0);
    const Signal heard = settled({control(21, 64, knobs), control(22, 0, knobs)});
    EXPECT_NEAR(partialDb(heard, 400 * ratioFromCents(-100)), fullDb - 5.95, 0.05);
    EXPECT_NEAR(centsOff(heard, 400 * ratioFromCents(-100)), 0, 0.05);
    player->restore(player->save()); // a shut pedal must not be found silent at the next start
    EXPECT_EQ(player->settings().performance.volume, 1);
}

TEST_F(PlayersDials, WhatAPistonHasChangedIsKeptForTheOrganAndItsBindingForAll) {
    start(alone);
    teach(piston(Dials::temperament, -1), {program(1)});
    play(1, {program(1)});
    tick();
    EXPECT_EQ(tuning().temperament, Tuning::ownTemperament());
    EXPECT_EQ(player->console()->handles.text({MidiTarget::Kind::dialLabel, Dials::temperament}), "Your own");
    open(writeOrgan("second"));
    EXPECT_EQ(tuning().temperament, Tuning::original);
    EXPECT_EQ(player->console()->midi.bindingsOf(piston(Dials::temperament, -1)).size(), 1U);
    open(path);
    EXPECT_EQ(tuning().temperament, Tuning::ownTemperament());
}

TEST_F(PlayersDials, ASongInTheAppDoesNotTurnThem) {
    start(alone);
    teach(piston(Dials::transposer, 1), {program(1)});
    player->openOrPlay(
        scratch.write("song.mid", midiSong({{0, program(1)}, {9, keyDown(60)}, {ms(9000), keyUp(60)}})));
    tick();
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
}

TEST_F(PlayersDials, APistonExtendsTheCompass) {
    start(alone);
    teach(piston(Dials::compass, 1), {program(1)});
    play(1, {program(1), program(1)});
    tick();
    awaitLoad(*player);
    EXPECT_EQ(player->console()->organ.manuals[0].playableKeys, 88);
}

TEST_F(PlayersDials, TheyKeepTheAudioThreadsRules) {
    start(alone);
    MidiMap& midi = player->console()->midi;
    int programs = 0;
    for (const MidiTarget target : player->console()->handles.all())
        if (target.kind == MidiTarget::Kind::dial && target.index != Dials::compass)
            midi.bind(target, {{Sender::controller, knobs, 20, Rule::sweep, 0, 127}});
        else if (target.kind >= MidiTarget::Kind::transfer && !target.isShoe() && !target.isLabel() &&
                 target != piston(Dials::compass, 1))
            midi.bind(target, {MidiBinding::ofProgram(knobs, programs++)});
    Signal left(64), right(64);
    const auto callbacks = [&] {
        for (int step = 0; step < 3 * programs; ++step)
            player->process(std::array{left.data(), right.data()}, 64, Pace::live,
                            [&](SoundChain::Block& block) {
                                block.send(0, keyDown(60));
                                block.send(9, step % 3 == 0 ? program(step / 3) : control(20, step, knobs));
                            });
    };
    EXPECT_EQ(forbiddenActs(callbacks), "");
    EXPECT_NE(tuning().detuneCents, 0);
}

using PlayersFittings = WithPlayer;

TEST_F(PlayersFittings, TheAppKeepsTheShownCouplersAndTheTransfersForEachOrgan) {
    start(alone);
    const int coupler = controlOf(player->console()->organ, AddedCoupler{0, 1});
    player->console()->registration.fittings.show(coupler, true);
    player->console()->registration.transfer({0, 1});
    open(writeOrgan("second"));
    EXPECT_EQ(player->console()->registration.divisionOf(0), 0);
    EXPECT_FALSE(player->console()->registration.fittings.shows(coupler));
    player.reset();
    start(alone);
    EXPECT_TRUE(player->console()->registration.fittings.shows(coupler));
    play(1, {keyDown(60)});
    EXPECT_THAT(tonesHeld(), ElementsAre(1000));
}

TEST_F(PlayersFittings, TheBuiltInOrganKeepsItsCompassToo) {
    start(alone);
    open("builtin");
    set("compass", static_cast<int>(Compass::keys88));
    awaitLoad(*player);
    open(path);
    open("builtin");
    EXPECT_EQ(player->console()->organ.manuals[0].playableKeys, 88);
}

TEST_F(PlayersFittings, TheirStoredNamesNeverChange) {
    player.emplace(inHost);
    player->restore(readFile(fs::path(PALLET_FIXTURES) / "session-v3-added.json", SIZE_MAX));
    awaitLoad(*player);
    const LiveConsole& console = *player->console();
    const Settings kept = player->settings();
    EXPECT_THAT(
        allThatIsUnusual(console, kept.performance),
        ElementsAre("Pedal plays Swell", "Swell to Great 4'", "Own temperament on Eb", "Detuned 3.0 cents"));
    EXPECT_EQ(kept.performance.tuning.own[6], -7.5);
    EXPECT_EQ(kept.metronome, (Settings::Beating{false, 96, 3, -20}));
    EXPECT_EQ(player->status().options.compass, Compass::keys88);
    EXPECT_THAT(shownCouplers(console),
                ElementsAre(controlOf(console.organ, AddedCoupler{2, 0, AddedCoupler::bass})));
    EXPECT_TRUE(console.handles.isLit({MidiTarget::Kind::button, Setter::keyboards}));
    EXPECT_EQ(console.midi.bindings().size(), 4U);
}

TEST_F(PlayersFittings, AProjectHoldsItsTemperamentThoughTheFileIsGone) {
    start(inHost);
    const Offsets offsets{12.345, -3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7};
    openTemperament(*player, scratch.write("mine.scl", writeTemperament(offsets, "Mine")));
    openTemperament(*player, scratch.write("mine.scl", "Mine\n12\nfifth\n"));
    EXPECT_THAT(player->warnings(), testing::Contains(HasSubstr("mine.scl: line 3")));
    set("root", 2);
    const std::string saved = player->save();
    fs::remove(scratch.folder / "mine.scl");
    player.emplace(inHost);
    player->restore(saved);
    EXPECT_EQ(player->settings().performance.tuning,
              (Tuning{.temperament = Tuning::ownTemperament(), .root = 2, .own = offsets}));
}

} // namespace pallet::test
