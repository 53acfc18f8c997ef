#include "import/Import.h"
#include "organ/Listing.h"
#include "player/Readouts.h"
#include "recording/Recordings.h"
#include "state/ConsoleState.h"
#include "support/Test.h"

namespace pallet::test {

/// What GrandOrgue adds to every set. Manual 1 has one real coupler, so those of GrandOrgue's begin at 2.
class TheirOwnControls : public testing::Test {
protected:
    static TestOrgan withOneCoupler() {
        TestOrgan organ = tellingOrgan();
        organ.addCoupler(1, 0, "Name=Real|DefaultToEngaged=N");
        return organ;
    }

    static std::string onNote(const std::string& section, int note) {
        return "[" + section +
               "]\nNumberOfMIDIEvents=1\nMIDIEventType001=Note\nMIDIChannel001=16\nMIDILowerLimit001=0\n"
               "MIDIUpperLimit001=1\nMIDIKey001=" +
               std::to_string(note) + "\n";
    }

    /// Plays a recording in which channel 1 is that keyboard, and holds note 60 with that control on.
    std::vector<int> replayed(const std::string& keyboard, const std::string& drawn) {
        const auto sysEx = [](const std::string& body) {
            return big(0x00f0, 2) + big(body.size() + 4, 1) + "\x7d\x47\x4f" + body + "\xf7";
        };
        const std::string track = sysEx(big(0, 1)) + sysEx(big(0x100000, 3) + keyboard) +
                                  sysEx(big(0x100001, 3) + drawn) + big(0x00b06300, 4) + big(0x00b06201, 4) +
                                  big(0x00b0067f, 4) + big(0x00903c40, 4);
        const Song song = replayedOn(console.organ, readSong(midiFile({track}, 0xe728), "take.mid"));
        EXPECT_THAT(song.warnings, IsEmpty());
        Rig fresh(console.instrument);
        for (const auto& [seconds, message] : song.events)
            fresh.send(message);
        return fresh.sounding();
    }

    Rig rig{withOneCoupler().load()};
    LiveConsole& console = *rig.console;
};

TEST_F(TheirOwnControls, ItsCouplersComeWithSettingsAndAreThenShown) {
    const std::string settings =
        "[Organ]\n[SetterManual001Coupler002T16]\nDefaultToEngaged=Y\n[FrameGeneral002]\nNumberOfStops=0\n"
        "NumberOfCouplers=2\nCouplerManual001=1\nCouplerNumber001=-12\nCouplerManual002=1\nCouplerNumber002="
        "14\n" +
        onNote("SetterManual001Coupler001T8", 9);
    EXPECT_THAT(importSettings(settings, "mine.cmb", console), ElementsAre(HasSubstr("levels")));
    EXPECT_THAT(rig.down(60).sounding(), ElementsAre(200, 600));
    console.setter.goToFrame(1);
    EXPECT_THAT(rig.sounding(), ElementsAre(200, 3000));
    EXPECT_THAT(rig.down(9, 15).sounding(), ElementsAre(3000));
    EXPECT_EQ(shownCouplers(console).size(), 3U);
}

TEST_F(TheirOwnControls, ItsCouplersComeWithTheSettingsBesideADefinition) {
    const Scratch scratch;
    scratch.write(
        "test.cmb",
        "[Organ]\n[SetterManual001Coupler002T16]\nDefaultToEngaged=Y\n[FrameGeneral002]\nNumberOfStops=0\n"
        "NumberOfCouplers=2\nCouplerManual001=1\nCouplerNumber001=-12\nCouplerManual002=1\nCouplerNumber002="
        "14\n");
    SampleSet set = openSampleSet(withOneCoupler().writeTo(scratch));
    EXPECT_THAT(set.warnings.lines(), IsEmpty());
    EXPECT_EQ(listDrawstops(set.organ), listDrawstops(console.organ));
    Rig shipped(loadInstrument(std::move(set), {.useCache = false}));
    EXPECT_THAT(shipped.down(60).sounding(), ElementsAre(200, 600));
    shipped.console->setter.goToFrame(1);
    ConsoleState state;
    state.capture(*shipped.console);
    state.restore(*shipped.console);
    EXPECT_THAT(shipped.sounding(), ElementsAre(200, 3000));
}

TEST_F(TheirOwnControls, ItsCouplersComeWithCombinations) {
    EXPECT_THAT(
        importSettings(
            "info:\n  content-type: GrandOrgue Combinations\nsequencer:\n  001:\n    manuals:\n      001:\n"
            "        stops: {001: Flute}\n        couplers: {008: U.O., 016: MEL}\n      002:\n        "
            "stops: {001: Fife}\n",
            "mine.yaml", console),
        IsEmpty());
    console.setter.goToFrame(1);
    EXPECT_THAT(rig.down(60).down(62).sounding(), ElementsAre(2000));
}

TEST_F(TheirOwnControls, ItsCouplersAndItsCouplingManualsPlayInARecording) {
    EXPECT_THAT(replayed("M1", "S1M2C4"), ElementsAre(200, 3000));
    EXPECT_THAT(replayed("M0", "S0M2CB"), ElementsAre(500, 1800));
    EXPECT_THAT(replayed("M2", "S2M2C8"), IsEmpty());
    EXPECT_THAT(replayed("M3", "S3M2C16"), ElementsAre(600));
}

TEST_F(TheirOwnControls, ItsBindingsForTheTuningTheVolumeAndPanicCarryOver) {
    const std::string settings = "[Organ]\n" + onNote("SetterPitchM10", 1) +
                                 onNote("SetterTemperamentNext", 2) + onNote("SetterTransposeDown", 3) +
                                 onNote("SetterPanicButton", 4) +
                                 "[SetterMasterVolume]\nNumberOfMIDIEvents=1\nMIDIEventType001="
                                 "ControlChange\nMIDIChannel001=16\nMIDIKey001=7\n";
    EXPECT_THAT(importSettings(settings, "mine.cmb", console), ElementsAre(HasSubstr("levels")));
    rig.down(1, 15).down(2, 15).down(3, 15).down(4, 15).send(control(7, 127, 15));
    const auto turnOf = [&](Dials::Dial dial) { return console.dials.take(dial).value_or(Dials::Turn()); };
    EXPECT_EQ(turnOf(Dials::pitch).steps, -10);
    EXPECT_EQ(turnOf(Dials::temperament).steps, 1);
    EXPECT_EQ(turnOf(Dials::transposer).steps, -1);
    EXPECT_EQ(turnOf(Dials::volume).position, 1.0f);
    EXPECT_TRUE(console.dials.panic);

    EXPECT_THAT(importSettings(
                    "info:\n  content-type: MIDI Settings\nobjects:\n  - {path: Setter/TransposeUp, receive: "
                    "[{event_type: Note, channel: 16, key: 9, low_value: 0, high_value: 1}]}\n",
                    "mine.yaml", console),
                IsEmpty());
    rig.down(9, 15);
    EXPECT_EQ(turnOf(Dials::transposer).steps, 1);
}

} // namespace pallet::test
