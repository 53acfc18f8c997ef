#include "import/Import.h"
#include "state/ConsoleState.h"
#include "support/Test.h"

namespace pallet::test {

class Importing : public testing::Test {
protected:
    [[nodiscard]] bool drawn(const std::string& name) const {
        return console.registration.isDrawn(rig.controlNamed(name));
    }
    [[nodiscard]] ConsoleState state() const {
        ConsoleState now;
        now.capture(console);
        return now;
    }

    Rig rig{wholeOrgan().load()};
    LiveConsole& console = *rig.console;
};

TEST_F(Importing, SettingsBringCombinationsAndBindings) {
    const std::string settings =
        "[Organ]\n[FrameGeneral002]\nNumberOfStops=0\nNumberOfCouplers=2\nCouplerManual001="
        "1\nCouplerNumber001=1\nCouplerManual002=1\nCouplerNumber002=-9\n"
        "[SetterNext]\nNumberOfMIDIEvents=1\nMIDIEventType001=ProgramChange\nMIDIChannel001=16\nMIDIKey001="
        "130\nMIDIDevice001=alsa: Box:Box MIDI 1 20:0\n"
        "[Tremulant001]\nNumberOfMIDIEvents=1\nMIDIEventType001=SysExRodgersStopChange\nMIDIKey001="
        "16\nMIDILowerLimit001=16\n"
        "[Enclosure001]\nValue=0\nNumberOfMIDIEvents=1\nMIDIEventType001=ControlChange\nMIDIChannel001=-"
        "1\nMIDIKey001=7\nMIDILowerLimit001=27\n"
        "[Manual002]\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\nMIDIChannel001=5\nMIDIKeyShift001=-12\n"
        "[FrameGeneral003]\nNumberOfStops=0\n[SetterTransposeUp]\nNumberOfMIDIEvents=1\n";
    const auto notes = joined(importSettings(gzipped("\xef\xbb\xbf" + settings), "mine.cmb", console));
    EXPECT_THAT(notes, AllOf(HasSubstr("SetterTransposeUp"), Not(HasSubstr("Coupler")),
                             Not(HasSubstr("SetterNext"))));
    EXPECT_EQ(console.midi.bindingsOf({MidiTarget::Kind::button, Setter::next}).at(0).device, "Box MIDI 1");
    EXPECT_EQ(console.registration.swell(0), 0);
    EXPECT_EQ(state().combinations.size(), 1U);
    rig.send(MidiMessage::make(MidiMessage::program, 15, 1));
    EXPECT_FALSE(drawn("II/I"));
    rig.send(control(32, 1, 15))
        .send(MidiMessage::make(MidiMessage::program, 15, 1))
        .send(control(7, 77, 9))
        .down(72, 4)
        .run(1);
    readSysEx(std::vector<std::uint8_t>{0xf0, 0x41, 0x10, 0x30, 0x12, 1, 2, 5, 0x78, 0xf7},
              [&](MidiMessage message) { rig.send(message); });
    EXPECT_TRUE(drawn("II/I") && drawn("Synth"));
    EXPECT_EQ(console.registration.swell(0), 0.5);
    EXPECT_EQ(console.keyLights[1][60 - 36], LiveConsole::KeyLight::held);
}

TEST_F(Importing, CombinationsGoByNameAndThenByNumberAndDamageLosesNothing) {
    const std::string file = "---\ninfo:\n  content-type: GrandOrgue Combinations\nsequencer:\n"
                             "  010:\n    manuals:\n      002:\n        couplers:\n          002: Octave\n   "
                             "       009: MEL\n    tremulants:\n      001: Renamed\n"
                             "  011:\n    scope:\n      tremulants:\n        001: Synth\n  012: "
                             "{}\ncrescendos:\n  B:\n    override-mode: false\n";
    EXPECT_THAT(importSettings("\xef\xbb\xbf" + file, "a.yaml", console), ElementsAre(HasSubstr("\"MEL\"")));
    console.setter.goToFrame(10);
    EXPECT_TRUE(drawn("Octave") && drawn("Synth") && !drawn("Unison off") && !drawn("Flute 8'") &&
                console.setter.adds[1]);
    console.setter.press(Setter::next);
    EXPECT_TRUE(drawn("Octave") && !drawn("Synth"));
    console.setter.press(Setter::next);
    EXPECT_FALSE(drawn("Octave"));

    const ConsoleState before = state();
    for (const std::string& damaged :
         {file + " x: [", gzipped(file).substr(0, 40), std::string(),
          std::string(
              "[Organ]\n[SetterGeneral001]\nNumberOfStops=0\n[SetterSet]\nNumberOfMIDIEvents=many\n")})
        EXPECT_THAT(errorOf([&] { importSettings(damaged, "b.yaml", console); }),
                    testing::StartsWith("b.yaml"));
    EXPECT_EQ(state(), before);
}

} // namespace pallet::test
