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
        "[FrameGeneral003]\nNumberOfStops=0\n[SetterExitGO]\nNumberOfMIDIEvents=1\n";
    const auto notes = joined(importSettings(gzipped("\xef\xbb\xbf" + settings), "mine.cmb", console));
    EXPECT_THAT(notes,
                AllOf(HasSubstr("SetterExitGO"), Not(HasSubstr("Coupler")), Not(HasSubstr("SetterNext"))));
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
    EXPECT_THAT(importSettings("\xef\xbb\xbf" + file, "a.yaml", console),
                ElementsAre(HasSubstr("\"MEL\""), HasSubstr("no \"Renamed\"; \"Synth\" has its number")));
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

TEST_F(Importing, EveryKindOfCombinationInASettingsFileFindsItsPiston) {
    const std::string tremulant = "]\nNumberOfStops=0\nNumberOfTremulants=1\nTremulantNumber001=1\n";
    const auto notes = importSettings(
        "; content-type: a comment\n[Organ]\nChurchName=Elsewhere\n[SetterGeneral052" + tremulant +
            "[FrameGeneral1000" + tremulant + "[SetterCrescendo2_003" + tremulant +
            "[SetterCrescendo1]\nOverrideMode=N\n[Setter002Divisional011]\nNumberOfStops=1\nStop001=-1\n",
        "mine.cmb", console);
    EXPECT_EQ(std::ranges::count_if(notes,
                                    [](const std::string& line) {
                                        return line.find("was saved for \"Elsewhere\"") != std::string::npos;
                                    }),
              1);
    const ConsoleState now = state();
    EXPECT_THAT(now.combinations,
                ElementsAre(testing::Key("crescendo B03"), testing::Key("frame 999"),
                            testing::Key("general B02"), testing::Key("manual 2 divisional B02")));
    EXPECT_THAT(now.crescendoAdds, ElementsAre(testing::Key("B")));
    console.registration.press(console.registration.slots.general(1, 1));
    EXPECT_TRUE(drawn("Synth"));
}

TEST_F(Importing, EveryKindOfCombinationInAYamlFindsItsPiston) {
    const auto notes =
        importSettings("# mine\ninfo:\n  content-type: GrandOrgue Combinations\n  organ-name: Elsewhere\n"
                       "generals:\n  001: {}\nbanked-generals:\n  B02: {}\n  Z99: {}\ncrescendos:\n  C:\n    "
                       "steps:\n      32: {}\n"
                       "banked-divisionals:\n  Manual000:\n    combinations:\n      A10:\n        stops:\n   "
                       "       001: Flute 8'\n",
                       "a.yaml", console);
    EXPECT_THAT(notes, ElementsAre(HasSubstr("was saved for \"Elsewhere\""), HasSubstr("no piston \"Z99\"")));
    EXPECT_THAT(state().combinations,
                ElementsAre(testing::Key("crescendo C32"), testing::Key("general 2"),
                            testing::Key("general B02"), testing::Key("pedal divisional A10")));
    console.registration.cancel();
    console.registration.press(console.registration.slots.divisional(2, 0, 9));
    const ConsoleState after = state();
    EXPECT_TRUE(after.drawn.at("Pedal/Flute 8'") && !after.drawn.at("Manual 1/Flute 8'"));
}

TEST_F(Importing, EachKindOfEventWorksAStopAsItDidThere) {
    struct Kind {
        const char* keys;
        MidiMessage on, off;
    };
    const auto program = [](int number) { return MidiMessage::make(MidiMessage::program, 0, number); };
    for (const auto& [keys, on, off] :
         {Kind{"Note\nMIDIKey001=20\nMIDILowerLimit001=0\nMIDIUpperLimit001=1", keyDown(20, 0, 50),
               keyUp(20)},
          Kind{"NoteOn\nMIDIKey001=20\nMIDIUpperLimit001=1", keyDown(20), keyDown(20)},
          Kind{"ControlChange\nMIDIKey001=9\nMIDILowerLimit001=0", control(9, 127), control(9, 0)},
          Kind{"ControlChangeFixed\nMIDIKey001=9\nMIDILowerLimit001=5\nMIDIUpperLimit001=69", control(9, 69),
               control(9, 5)},
          Kind{"ControlBitfield\nMIDIKey001=9\nMIDILowerLimit001=2", control(9, 5), control(9, 3)},
          Kind{"ProgramRange\nMIDILowerLimit001=3\nMIDIUpperLimit001=4", program(3), program(2)}}) {
        importSettings(std::string("[Organ]\n[Tremulant001]\nNumberOfMIDIEvents=1\nMIDIEventType001=") + keys,
                       "mine.cmb", console);
        rig.send(on);
        EXPECT_TRUE(drawn("Synth")) << keys;
        rig.send(off);
        EXPECT_FALSE(drawn("Synth")) << keys;
    }
}

TEST_F(Importing, OutputsAndVoicingComeAlongAndAnUnknownEventIsNamed) {
    const auto notes =
        importSettings("[Organ]\n[Tremulant001]\nNumberOfMIDISendEvents=2\nMIDISendEventType001="
                       "Note\nMIDISendChannel001=9\nMIDISendKey001=7\n"
                       "MIDISendEventType002=Morse\n[Stop001]\nReleaseTail=500\nAudioGroup=Rear\n",
                       "mine.cmb", console);
    EXPECT_THAT(joined(notes), HasSubstr("MIDISendEventType002"));
    EXPECT_THAT(console.midi.bindingsOf({MidiTarget::Kind::control, rig.controlNamed("Synth")}, MidiMap::out),
                ElementsAre(MidiBinding{Sender::note, 8, 7, Rule::follow, 0, 127, "", 0, 0, 31}));
    int voiced = 0;
    for (int pipe = 0; pipe < countOf(console.organ.pipes); ++pipe)
        voiced += console.voicer.of(pipe).releaseMs == 500 && console.voicer.of(pipe).pair == 2 ? 1 : 0;
    EXPECT_EQ(voiced, 61);
}

TEST_F(Importing, WhatGrandOrgueWouldNeverActOnIsNotBound) {
    for (const auto& [section, event] :
         {std::pair("SetterGC", "ProgramChange\nMIDIKey001=0"),
          {"SetterGC", "Note\nMIDIKey001=60\nMIDIChannel001=0"},
          {"SetterGC", "ControlChange\nMIDIKey001=32"},
          {"SetterGC", "Note\nMIDIKey001=188"},
          {"SetterGC", "Note\nMIDIKey001=-1"},
          {"SetterGC", "Note\nMIDIKey001=60\nMIDIChannel001=17"},
          {"SetterGC", "NRPNRange\nMIDIKey001=200"},
          {"SetterGC", "ControlChangeBitfield\nMIDIKey001=9\nMIDILowerLimit001=8"},
          {"Enclosure001", "Note\nMIDIKey001=60"},
          {"Enclosure001", "ProgramChange\nMIDIKey001=3"},
          {"Manual001", "NoteOn"},
          {"SetterName", "Note\nMIDIKey001=60"}}) {
        EXPECT_EQ(importSettings(std::string("[Organ]\n[") + section +
                                     "]\nNumberOfMIDIEvents=1\nMIDIEventType001=" + event,
                                 "mine.cmb", console)
                      .size(),
                  1U);
        EXPECT_THAT(console.midi.bindings(), IsEmpty()) << event;
    }
}

TEST_F(Importing, TheirSetFullAndOverrideStayAsTheyAreLeft) {
    const std::string event = "]\nNumberOfMIDIEvents=1\nMIDILowerLimit001=0\nMIDIEventType001=ControlChange";
    importSettings("[Organ]\n[SetterSet" + event + "On\nMIDIKey001=20\n[SetterFull" + event +
                       "\nMIDIKey001=21\n[SetterCrescendoOverride" + event + "\nMIDIKey001=22",
                   "mine.cmb", console);
    ConsoleState::fromJson(state().toJson()).restore(console);
    rig.send(control(20, 127));
    console.setter.press(Setter::next);
    EXPECT_TRUE(console.registration.isSetting());
    rig.send(control(20, 127));
    EXPECT_FALSE(console.registration.isSetting());
    for (const int value : {127, 127, 0, 0, 127}) {
        rig.send(control(21, value)).send(control(22, value));
        EXPECT_EQ(console.setter.isLit(Setter::full), value > 0);
        EXPECT_EQ(console.setter.isLit(Setter::crescendoAdds), value == 0);
    }
}

TEST_F(Importing, OnlyWhatTheyDebounceIsDebounced) {
    for (const auto& [type, debounceMs] : {std::pair("Note", 0),
                                           {"NoteOn", 50},
                                           {"NoteFixedOn", 50},
                                           {"ControlChange", 50},
                                           {"ControlChangeFixed", 0}}) {
        importSettings(std::string("[Organ]\n[SetterGC]\nNumberOfMIDIEvents=1\nMIDIKey001=9\nMIDIDebounce001="
                                   "50\nMIDIEventType001=") +
                           type,
                       "mine.cmb", console);
        EXPECT_EQ(console.midi.bindingsOf({MidiTarget::Kind::cancel}).at(0).debounceMs, debounceMs) << type;
    }
}

TEST_F(Importing, AKeyboardOnAnyChannelLeavesASongItsChannels) {
    importSettings("[Organ]\n[Manual001]\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\nMIDIDevice001=A",
                   "mine.cmb", console, true);
    MidiMap::Routes room;
    EXPECT_EQ(console.midi.manualsOf(console.midi.route(keyDown(60, 1), room)[0].lane), 2U);
}

TEST_F(Importing, TheirFilePistonsOnlyBrowse) {
    console.midi.bind({MidiTarget::Kind::button, Setter::nextFile},
                      {{Sender::note, MidiBinding::anyChannel}}); // as it was once imported
    importSettings("[Organ]\n[SetterNextFile]\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\n[SetterLoadFile]"
                   "\nNumberOfMIDIEvents=1\nMIDIEventType001=Note",
                   "mine.cmb", console);
    EXPECT_THAT(state().bindings,
                ElementsAre(testing::Key("setter browse on"), testing::Key("setter load file")));
}

TEST_F(Importing, ASongPlaysTheirKeyboardsByChannelUnlessOnlyDevicesTellThemApart) {
    for (const int upperChannel : {6, 5}) {
        ConsoleState().restore(console);
        const std::string keys = "]\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\nMIDIDevice001=";
        importSettings(std::string("[Organ]\n[Manual001")
                               .append(keys)
                               .append("A\nMIDIChannel001=5\n[Manual002")
                               .append(keys) +
                           "B\nMIDIChannel001=" + std::to_string(upperChannel),
                       "mine.cmb", console, true);
        MidiMap::Routes room;
        const auto routes = console.midi.route(keyDown(60, upperChannel == 6 ? 5 : 1), room);
        ASSERT_EQ(routes.size(), 1U);
        EXPECT_EQ(console.midi.manualsOf(routes[0].lane), 2U);
    }
}

TEST_F(Importing, ExportedMidiSettingsFindEachKindOfPart) {
    std::string file =
        "info:\n  content-type: MIDI Settings\nobjects:\n"
        "  - {path: manuals/002, receive: [{event_type: Note, channel: 5, transpose: -12, device: 'alsa: "
        "A:Keys 20:0'}]}\n"
        "  - {path: tremulants/001, send: [{event_type: Note, key: 7}]}\n  - {path: Metronome/On}\n";
    for (const char* path :
         {"manuals/000/stops/001", "manuals/002/couplers/009, name: Octave", "enclosures/001",
          "Sequencer/Next", "Setter/GC", "Setter/General10", "volumes/Master", "volumes/001"})
        file += std::string("  - {path: ") + path + ", receive: [{event_type: ControlChange, key: 20}]}\n";
    EXPECT_THAT(importSettings(file, "midi.yaml", console),
                ElementsAre(HasSubstr("nothing like \"volumes/001\"")));
    using testing::Key;
    const ConsoleState now = state();
    EXPECT_THAT(now.bindings,
                ElementsAre(Key("cancel"), Key("manual 2"), Key("setter general 10"), Key("setter next"),
                            Key("stop Manual 2/Octave"), Key("stop Pedal/Flute 8'"), Key(HasSubstr("swell ")),
                            Key("volume knob")));
    EXPECT_THAT(now.bindings.at("manual 2"),
                ElementsAre(MidiBinding{Sender::note, 4, 0, Rule::keys, 1, 127, "Keys", 0, 0, 127, -12}));
    EXPECT_THAT(now.outputs, ElementsAre(Key(HasSubstr("Synth"))));
}

TEST(ProtectedCombinations, ABankedOneOutlastsSetAndBothKindsOfImport) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "DefaultToEngaged=N");
    organ.set("SetterGeneral001", "Protected=Y|NumberOfStops=1|StopManual001=1|StopNumber001=1");
    const SampleSet set = organ.open();
    EXPECT_THAT(set.warnings.lines(), IsEmpty());
    Console console(set.organ);
    const int piston = console.registration.slots.general(0, 0);
    console.registration.setSetting(true);
    console.registration.press(piston);
    importSettings("[Organ]\n[SetterGeneral001]\nNumberOfStops=0", "mine.cmb", console);
    importSettings("info: {content-type: GrandOrgue Combinations}\nbanked-generals: {A01: {}}", "a.yaml",
                   console);
    console.registration.press(piston);
    EXPECT_TRUE(console.registration.isDrawn(0));
}

} // namespace pallet::test
