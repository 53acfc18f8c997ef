#include "console/midi/DeviceNames.h"
#include "console/midi/InputWatch.h"
#include "console/midi/ProgramParameter.h"
#include "support/Test.h"

namespace pallet::test {

class Inputs : public testing::Test {
protected:
    static MidiMessage from(std::uint8_t device, MidiMessage message) {
        message.device = device;
        return message;
    }
    static MidiMessage off(std::uint8_t device, int channel, int note) {
        return from(device, MidiMessage::make(MidiMessage::noteOff, channel, note));
    }

    const Organ organ = wholeOrgan().open().organ;
    Console console{organ};
    const std::uint8_t great = deviceNumber("Great"), swell = deviceNumber("Swell");
    InputWatch watch;
};

TEST_F(Inputs, ALostOneIsLiftedAndTheOthersAreNot) {
    for (const MidiMessage message :
         {keyDown(60), keyDown(62), keyDown(64, 3), keyDown(65), keyUp(65), control(64, 127)})
        watch.hear(from(great, message), 0);
    watch.hear(from(swell, keyDown(62)), 0);
    EXPECT_THAT(watch.forget(great, console.midi),
                ElementsAre(off(great, 0, 60), from(great, control(64, 0)), off(great, 3, 64)));
    EXPECT_THAT(watch.forget(great, console.midi), IsEmpty());
    EXPECT_THAT(watch.forget(swell, console.midi), ElementsAre(off(swell, 0, 62)));
}

TEST_F(Inputs, TheSameNoteOnAnotherManualDoesNotKeepALostKeyDown) {
    console.midi.bind({MidiTarget::Kind::keyboard, 1}, {{Sender::note, 0, 0, Rule::keys, 1, 127, "Swell"}});
    for (const std::uint8_t lost : {great, swell}) {
        watch.hear(from(great, keyDown(62)), 0);
        watch.hear(from(swell, keyDown(62)), 0);
        EXPECT_THAT(watch.forget(lost, console.midi), ElementsAre(off(lost, 0, 62)));
    }
}

TEST_F(Inputs, OnlyOneThatSensesCanFallSilent) {
    watch.hear(from(great, keyDown(60)), 0);
    watch.hear(from(swell, {MidiMessage::activeSensing}), 0);
    watch.hear(from(swell, keyDown(62)), 0.29);
    EXPECT_THAT(watch.fallenSilent(0.6), IsEmpty());
    EXPECT_THAT(watch.fallenSilent(0.8), ElementsAre(swell));
    watch.forget(swell, console.midi);
    watch.hear(from(swell, keyDown(62)), 0.9);
    EXPECT_THAT(watch.fallenSilent(9), IsEmpty());
}

class MidiPistons : public testing::Test {
protected:
    static MidiMessage program(int number, int channel = 0) {
        return MidiMessage::make(MidiMessage::program, channel, number);
    }

    LiveConsole console{wholeOrgan().load()};
    const int last = countOf(console.organ.pistons) - 1;
};

TEST_F(MidiPistons, SetEndsWithThePistonThatItStoresUnlessItIsHeld) {
    console.midi.bind({MidiTarget::Kind::piston, last}, {MidiBinding::ofProgram(0, 1)});
    const auto storesAfter = [&](const MidiBindings& set, const std::vector<MidiMessage>& messages) {
        console.midi.bind({MidiTarget::Kind::set}, set);
        const auto before = console.registration.timesStored();
        for (const MidiMessage message : messages)
            console.midi.apply(message);
        EXPECT_FALSE(console.registration.isSetting());
        return console.registration.timesStored() - before;
    };
    EXPECT_EQ(storesAfter({MidiBinding::ofProgram(0, 9)}, {program(9), program(1), program(1)}), 1);
    EXPECT_EQ(storesAfter({{Sender::note, 0, 20, Rule::toggleOnHigh}},
                          {keyDown(20), keyUp(20), program(1), program(1)}),
              1);
    EXPECT_EQ(
        storesAfter({{Sender::note, 0, 20}}, {keyDown(20), program(1), program(1), keyUp(20), program(1)}),
        2);
    console.registration.setSetting(true); // as in the window
    EXPECT_EQ(storesAfter({}, {program(1), program(1)}), 1);
}

TEST_F(MidiPistons, TheProgramParameterFindsTheChannelAndRestsWhereNothingIsBound) {
    console.midi.bind({MidiTarget::Kind::piston, last}, {MidiBinding::ofProgram(9, 127)});
    console.midi.bind({MidiTarget::Kind::cancel}, {MidiBinding::ofProgram(4, 0)});
    ProgramParameter programs;
    programs.noteRestored();
    for (const int replayed : {0, programs.shown()})
        EXPECT_EQ(programs.admit(program(replayed), console.midi), std::nullopt);
    programs.endBlock();
    EXPECT_TRUE(programs.comeToRest(console.midi));
    EXPECT_EQ(programs.shown(), 126);
    EXPECT_EQ(programs.admit(program(0), console.midi), program(0, 4));
    programs.show(127);
    EXPECT_FALSE(programs.comeToRest(console.midi));
    EXPECT_EQ(programs.admit(program(127), console.midi), program(127, 9));
    EXPECT_TRUE(programs.comeToRest(console.midi));
}

} // namespace pallet::test
