#include "console/midi/InputWatch.h"
#include "console/midi/ProgramParameter.h"
#include "support/Test.h"

namespace pallet::test {

TEST(InputWatch, ALostInputIsLiftedAndTheOthersAreNot) {
    InputWatch watch;
    for (const MidiMessage message :
         {keyDown(60), keyDown(62), keyDown(64, 3), keyDown(65), keyUp(65), control(64, 127)})
        watch.hear("great", message, {});
    watch.hear("swell", keyDown(62), {});
    const auto off = [](int channel, int note) {
        return MidiMessage::make(MidiMessage::noteOff, channel, note);
    };
    EXPECT_THAT(watch.forget("great"), ElementsAre(off(0, 60), control(64, 0), off(3, 64)));
    EXPECT_THAT(watch.forget("great"), IsEmpty());
    EXPECT_THAT(watch.forget("swell"), ElementsAre(off(0, 62)));
}

TEST(InputWatch, OnlyAnInputThatSensesCanFallSilent) {
    const auto at = [](int time) { return InputWatch::Time(std::chrono::milliseconds(time)); };
    InputWatch watch;
    watch.hear("plain", keyDown(60), at(0));
    watch.hear("sensing", {MidiMessage::activeSensing}, at(0));
    watch.hear("sensing", keyDown(62), at(290));
    EXPECT_THAT(watch.fallenSilent(at(600)), IsEmpty());
    EXPECT_THAT(watch.fallenSilent(at(800)), ElementsAre("sensing"));
    watch.forget("sensing");
    watch.hear("sensing", keyDown(62), at(900));
    EXPECT_THAT(watch.fallenSilent(at(9000)), IsEmpty());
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
