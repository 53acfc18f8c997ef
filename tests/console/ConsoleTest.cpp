#include "support/Test.h"

namespace pallet::test {
namespace {

/// Manual 1 has 400 to 800 Hz from note 60 up, manual 2 has 1400 to 1800 Hz, and the pedal 2400 to 2800 Hz.
TestOrgan threeDivisions() {
    TestOrgan organ(2, true);
    organ.addToneStop(1, 5, "Name=Great");
    organ.addToneStop(2, 5, "Name=Swell", 1400);
    organ.addToneStop(0, 5, "Name=Bass", 2400);
    return organ;
}

} // namespace

TEST(Console, ChannelsPlayTheManualsInOrderAndThenThePedal) {
    Rig rig(threeDivisions().load());
    EXPECT_THAT(rig.down(60, 0).down(61, 1).down(62, 2).down(63, 3).sounding(), ElementsAre(400, 1500, 2600));
    EXPECT_THAT(rig.tune({.transpose = 2}).sounding(), ElementsAre(600, 1700, 2800));
}

TEST(Console, AStopActsAtOnceOnHeldKeys) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "Name=Flute|DefaultToEngaged=N");
    Rig rig(organ.load()), byKey(organ.load());
    EXPECT_EQ(peakOf(rig.down(60).run(1000)), 0);
    EXPECT_EQ(rig.draw("Flute").run(ms(400)), byKey.draw("Flute").down(60).run(ms(400)));
    EXPECT_EQ(rig.draw("Flute", false).run(ms(600)), byKey.up(60).run(ms(600)));
}

TEST(Console, APipeHeldFromTwoManualsHasOneVoiceUntilTheLastKeyLifts) {
    TestOrgan organ(2);
    organ.addToneStop(1, 2);
    organ.addCoupler(2, 1);
    Rig rig(organ.load());
    rig.down(60, 0).run(ms(100));
    rig.down(60, 1).run(ms(100));
    rig.up(60, 0).run(ms(100));
    EXPECT_EQ(rig.audio[0], Rig(organ.load()).down(60).run(ms(300)));
    EXPECT_EQ(rig.console->keyLights[0][24], LiveConsole::KeyLight::coupled);
    EXPECT_THAT(rig.up(60, 1).sounding(), IsEmpty());
}

TEST(Console, AllNotesOffLiftsThatChannelsKeysAndWhatTheyCouple) {
    TestOrgan organ = threeDivisions();
    organ.addCoupler(1, 2);
    Rig rig(organ.load());
    EXPECT_THAT(rig.down(60).down(61).down(60, 2).sounding(), ElementsAre(400, 500, 1400, 1500, 2400));
    EXPECT_THAT(rig.send(control(123)).sounding(), ElementsAre(2400));
    rig.send(control(120, 0, 2)).run(ms(60));
    EXPECT_EQ(rig.engine.voices(), 0);
}

TEST(Console, PanicEndsEverythingButNotTheNextNote) {
    Rig rig(threeDivisions().load());
    rig.console->touchKey(1, 62, 100);
    rig.down(60).run(ms(100));
    rig.console->panic = true;
    rig.down(61).run(ms(60));
    EXPECT_EQ(rig.engine.voices(), 1);
    EXPECT_THAT(rig.sounding(), ElementsAre(500));
}

TEST(Couplers, ShiftAndUnisonOffActAtOnce) {
    TestOrgan organ = threeDivisions();
    organ.addCoupler(1, 1, "Name=Up|DestinationKeyshift=2|DefaultToEngaged=N");
    organ.addCoupler(1, 1, "Name=Off|UnisonOff=Y|DefaultToEngaged=N");
    Rig rig(organ.load());
    rig.down(60).run(100);
    EXPECT_THAT(rig.draw("Up").sounding(), ElementsAre(400, 600));
    EXPECT_THAT(rig.draw("Off").sounding(), ElementsAre(600));
    EXPECT_THAT(rig.draw("Up", false).sounding(), IsEmpty());
}

TEST(Couplers, ChainOnlyWhereTheFirstAllowsAndRingsEnd) {
    TestOrgan organ = threeDivisions();
    const auto first = organ.addCoupler(0, 1), second = organ.addCoupler(1, 2);
    EXPECT_THAT(Rig(organ.load()).down(60, 2).sounding(), ElementsAre(400, 2400));
    for (const auto& coupler : {first, second, organ.addCoupler(2, 0)})
        organ.set(coupler, "CoupleToSubsequentUnisonIntermanualCouplers=Y");
    Rig rig(organ.load());
    EXPECT_THAT(rig.down(60, 2).sounding(), ElementsAre(400, 1400, 2400));
    EXPECT_THAT(rig.up(60, 2).sounding(), IsEmpty());
}

TEST(Couplers, BassAndMelodyTakeOnlyTheOuterKeys) {
    TestOrgan organ = threeDivisions();
    organ.set("Stop001", "DefaultToEngaged=N");
    organ.addCoupler(1, 0, "CouplerType=Bass");
    organ.addCoupler(1, 2, "CouplerType=Melody");
    Rig rig(organ.load());
    EXPECT_THAT(rig.down(61).down(62).down(63).sounding(), ElementsAre(1700, 2500));
    EXPECT_THAT(rig.down(60).down(64).sounding(), ElementsAre(1800, 2400));
    EXPECT_THAT(rig.up(64).sounding(), ElementsAre(2400));
}

TEST(Couplers, MelodyAndBassFollowLegatoChordsButNotWhatIsLeftOfTheOldOne) {
    for (const int way : {1, -1}) {
        TestOrgan organ = threeDivisions();
        organ.set("Stop001", "DefaultToEngaged=N");
        organ.addCoupler(1, 2, way > 0 ? "CouplerType=Melody" : "CouplerType=Bass");
        Rig rig(organ.load());
        const auto key = [&](int step) { return 62 + way * step; };
        rig.down(key(2)).run(ms(5));
        rig.down(key(1)).run(ms(500));
        rig.down(key(0)).run(ms(10));
        rig.down(key(-1)).run(ms(10));
        rig.up(key(2)).run(ms(10));
        EXPECT_EQ(rig.console->keyLights[1][key(1) - 36], LiveConsole::KeyLight::up);
        EXPECT_THAT(rig.up(key(1)).sounding(), ElementsAre(1600));
        EXPECT_THAT(rig.up(key(0)).sounding(), IsEmpty());
    }
}

TEST(Console, TheSustainPedalHoldsKeysOnlyWhenAskedAndNeverForGood) {
    const auto instrument = threeDivisions().load();
    EXPECT_THAT(Rig(instrument).send(control(64, 127)).down(60).up(60).sounding(), IsEmpty());
    for (const MidiMessage ending : {control(64, 0), control(120), control(121), control(123), control(126),
                                     MidiMessage{MidiMessage::systemReset}, MidiMessage{}}) {
        Rig rig(instrument);
        rig.engine.perform({.gainDb = 0, .sustain = true});
        EXPECT_THAT(rig.send(control(64, 127)).down(60).up(60).down(60, 1).up(60, 1).sounding(),
                    ElementsAre(400));
        if (ending == MidiMessage{})
            rig.engine.perform({.gainDb = 0});
        EXPECT_THAT(rig.send(ending).sounding(), IsEmpty()) << int{ending.number};
    }
}

TEST(Console, ALiveKeyComesUpAtItsFirstKeyUp) {
    EXPECT_THAT(Rig(threeDivisions().load()).down(60).down(60).up(60).sounding(), IsEmpty());
}

TEST(Switches, EveryFunctionComputesItsStop) {
    TestOrgan organ;
    organ.add("Switch", "Name=A|DefaultToEngaged=N");
    organ.add("Switch", "Name=B|DefaultToEngaged=N");
    int hz = 300;
    for (const std::string function : {"And", "Or", "Xor", "Nand", "Nor", "Not"}) {
        hz += 100;
        organ.addToneStop(1, 1, "SwitchCount=2|Switch001=1|Switch002=2|Function=" + function, hz);
    }
    Rig rig(organ.load());
    EXPECT_THAT(rig.down(60).sounding(), ElementsAre(700, 800, 900));
    EXPECT_THAT(rig.draw("A").sounding(), ElementsAre(500, 600, 700));
    EXPECT_THAT(rig.draw("B").sounding(), ElementsAre(400, 500));
}

TEST(Console, AnEffectStopSoundsWithNoKey) {
    TestOrgan organ;
    organ.addToneStop(1, 1, "Name=Blower|NumberOfLogicalPipes=1");
    Rig rig(organ.load());
    EXPECT_THAT(rig.sounding(), ElementsAre(400));
    EXPECT_THAT(rig.draw("Blower", false).sounding(), IsEmpty());
}

TEST(Wind, TheSwellPedalShadesWithoutZipperNoise) {
    TestOrgan organ;
    organ.add("Enclosure", "AmpMinimumLevel=20");
    organ.addToneStop(1, 1);
    Rig rig(organ.load());
    rig.down(60).run(ms(100));
    for (int position = 127; position >= 31; position -= 16)
        rig.send(control(11, position)).run(ms(20));
    for (const int hz : {1500, 3050, 6100})
        EXPECT_LT(partialDb(std::span(rig.audio[0]).subspan(ms(100)), hz), -100);
    rig.run(ms(200));
    EXPECT_NEAR(partialDb(rig.run(ms(100)), 400), dbFromGain(0.25 * (0.2 + 0.8 * 31 / 127)), 0.01);
}

TEST(Wind, ASyntheticTremulantHasItsPeriodAndDepth) {
    TestOrgan organ;
    organ.add("Tremulant",
              "Name=Shake|DefaultToEngaged=N|Period=200|AmpModDepth=30|StartRate=10|StopRate=10");
    organ.addToneStop(1, 1);
    Rig rig(organ.load());
    rig.down(60).draw("Shake").run(ms(200));
    EXPECT_NEAR(partialDb(rig.run(ms(2000)), 405), dbFromGain(0.25 * 0.15), 0.05);
    rig.draw("Shake", false).run(ms(200));
    EXPECT_LT(spuriousDb(rig.run(ms(400)), 400), -90);
}

TEST(Pistons, GeneralsDivisionalsReversiblesSetAndCancel) {
    TestOrgan organ = threeDivisions();
    organ.add("General",
              "NumberOfStops=2|StopManual001=1|StopNumber001=-1|StopManual002=2|StopNumber002=1|Protected=Y");
    organ.add("ReversiblePiston", "ObjectType=stop|ManualNumber=0|ObjectNumber=1");
    organ.set("Manual002", "NumberOfDivisionals=1|Divisional001=1");
    organ.set("Divisional001", "Name=Soft|NumberOfStops=1|Stop001=-1");
    Rig rig(organ.load());
    Registration& registration = rig.console->registration;
    const auto after = [&](Piston::Kind kind, int number = 0) {
        const auto& pistons = rig.console->organ.pistons;
        registration.press(
            static_cast<int>(std::ranges::find(pistons, kind, &Piston::kind) - pistons.begin()) + number);
        return rig.sounding();
    };
    rig.down(60, 0).down(60, 1).down(60, 2);
    registration.holdSet(true);
    after(Piston::Kind::general, 0);
    after(Piston::Kind::general, 1);
    registration.holdSet(false);
    EXPECT_THAT(after(Piston::Kind::general), ElementsAre(1400, 2400));
    EXPECT_THAT(after(Piston::Kind::divisional), ElementsAre(2400));
    EXPECT_THAT(after(Piston::Kind::reversible), IsEmpty());
    EXPECT_THAT(after(Piston::Kind::general, 1), ElementsAre(400, 1400, 2400));
    registration.cancel();
    EXPECT_THAT(rig.sounding(), IsEmpty());
}

} // namespace pallet::test
