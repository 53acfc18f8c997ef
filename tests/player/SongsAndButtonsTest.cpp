#include "console/Naming.h"
#include "console/midi/DeviceNames.h"
#include "player/PlayerTest.h"
#include "support/TestHauptwerk.h"

namespace pallet::test {

/// Set is learnt on note 5 of channel 1, and the first general on note 60.
class PlayersButtonBox : public WithPlayer {
protected:
    static constexpr MidiTarget setButton{MidiTarget::Kind::set}, general{MidiTarget::Kind::piston, 0};

    void learnFrom(const std::string& device) {
        MidiMap& midi = player->console()->midi;
        midi.bind(setButton, {{Sender::note, 0, 5, Rule::toggleOnHigh, 0, 1, device}});
        midi.bind(general, {{Sender::note, 0, 60, Rule::toggleOnHigh, 0, 1, device}});
    }
    bool generalIsStored() { return player->console()->registration.isPlayersOwn(0); }
};

TEST_F(PlayersButtonBox, AHostsNotesSoundAndStoreNothingAndTheBoxStillWorks) {
    start(inHost);
    learnFrom("Box");
    std::vector notes{keyDown(5), keyDown(60)};
    play(1, notes);
    EXPECT_THAT(tonesHeld(), ElementsAre(400));
    EXPECT_FALSE(generalIsStored());
    for (MidiMessage& note : notes)
        note.device = deviceNumber("Box");
    play(1, notes);
    EXPECT_TRUE(generalIsStored());
}

TEST_F(PlayersButtonBox, EveryProgramChangeStrikesAButtonThatSpringsBack) {
    start(alone);
    open(richHauptwerk().writeTo(scratch));
    LiveConsole& console = *player->console();
    const int gong = controlsNamed(console.organ, "Gong").at(0);
    console.midi.bind({MidiTarget::Kind::control, gong}, {MidiBinding::ofProgram(15, 3)});
    for (int press = 0; press < 2; ++press) {
        play(1, {MidiMessage::make(MidiMessage::program, 15, 3)});
        tick(10);
        EXPECT_TRUE(console.registration.isOn(gong));
        tick();
        tick();
        EXPECT_FALSE(console.registration.isOn(gong));
    }
}

TEST_F(PlayersButtonBox, AHostStillRecallsFromAChannelThatPlaysNoKeyboard) {
    start(inHost);
    LiveConsole& console = *player->console();
    console.registration.setCombination(0, std::array{Piston::Setting{0, false}});
    console.midi.bind(general, {{Sender::note, 15, 60, Rule::toggleOnHigh, 0, 1, "Box"}});
    console.midi.bind(setButton, {{Sender::controller, 15, 9, Rule::toggleOnHigh, 0, 1, "Box"}});
    play(1, {control(9, 127, 15), keyDown(60, 15)});
    EXPECT_FALSE(console.registration.isDrawn(0));
}

TEST_F(PlayersButtonBox, ASongInTheAppStoresNothingEvenByABindingForAnyDevice) {
    start(alone);
    learnFrom("");
    player->console()->midi.bind(general, {{Sender::note, 0, 6, Rule::toggleOnHigh}});
    player->openOrPlay(
        scratch.write("song.mid", midiSong({{0, keyDown(5)}, {500, keyDown(6)}, {900, keyUp(6)}})));
    tick();
    play(ms(100));
    player->console()->midi.digest(0);
    EXPECT_TRUE(std::ranges::any_of(player->console()->midi.watch.recent(),
                                    [](const auto& heard) { return heard.worked == general; }));
    EXPECT_FALSE(generalIsStored());
}

TEST_F(PlayersButtonBox, WhatAHostTaughtLeavesTheAppsSongsAndKeyboardsTheirKeys) {
    start(alone);
    MidiMap& midi = player->console()->midi;
    midi.bind({MidiTarget::Kind::keyboard, 0}, {{Sender::note, 0, 0, Rule::keys, 1, 127, "Great"}});
    const auto isTaken = [&](std::uint8_t device) {
        return midi.isBound({MidiMessage::noteOn, 60, 99, device});
    };
    midi.bind(setButton, {{Sender::note, 0, 60}});
    EXPECT_FALSE(isTaken(deviceNumber("Great")));
    EXPECT_TRUE(isTaken(deviceNumber("Box")));
    learnFrom("");
    EXPECT_FALSE(isTaken(MidiMessage::fromSong));
    EXPECT_TRUE(isTaken(MidiMessage::fromHost));
}

TEST_F(PlayersButtonBox, ANoteBeyondASplitKeyboardIsStillNoButton) {
    start(inHost);
    learnFrom("Box");
    MidiMap& midi = player->console()->midi;
    midi.bind({MidiTarget::Kind::keyboard, 0}, {{Sender::note, 0, 0, Rule::keys, 1, 127, "", 0, 36, 55}});
    EXPECT_FALSE(midi.isBound(keyDown(60)));
}

TEST_F(PlayersButtonBox, LearningInAHostKeepsWhatTheAppLearnt) {
    start(inHost);
    learnFrom("Box");
    player->console()->midi.learn(setButton);
    play(1, {MidiMessage::make(MidiMessage::program, 3, 9)});
    tick();
    tick(5);
    EXPECT_THAT(player->console()->midi.bindingsOf(setButton),
                ElementsAre(testing::Field(&MidiBinding::device, "Box"),
                            testing::Field(&MidiBinding::sender, Sender::program)));
}

} // namespace pallet::test
