#include "support/Test.h"

namespace pallet::test {
namespace {

using Names = std::vector<std::string>;

Names shownLabels(const TestOrgan& organ, std::optional<Drawstop::Kind> kind = {}) {
    Names labels;
    for (const Drawstop& stop : organ.open().organ.drawstops)
        if (!stop.hidden && stop.kind == kind.value_or(stop.kind))
            labels.push_back(stop.label);
    return labels;
}

std::vector<int> heardDrawing(const TestOrgan& organ, const Names& names, int channel = 0,
                              const Names& retired = {}) {
    Rig rig(organ.load());
    rig.console->registration.setAll(statesDrawing(rig.console->organ, names, retired));
    return rig.down(60, channel).sounding();
}

/// Two manuals with a stop each. Each enclosure is given as its keys and the chests that it covers.
std::vector<bool> swellBoxesAmong(const std::vector<std::pair<std::string, std::vector<int>>>& enclosures) {
    TestOrgan organ(2);
    for (int chest = 1; chest <= 3; ++chest)
        organ.add("WindchestGroup", "");
    organ.addToneStop(1, 2, "WindchestGroup=2");
    organ.addToneStop(2, 2, "WindchestGroup=3");
    organ.addToneStop(2, 2, "WindchestGroup=4|Name=Key noise");
    std::map<int, int> counts;
    for (int number = 1; const auto& [keys, chests] : enclosures) {
        organ.add("Enclosure", keys);
        for (const int chest : chests) {
            const auto count = std::to_string(++counts[chest]);
            organ.set("WindchestGroup00" + std::to_string(chest + 1), std::string("NumberOfEnclosures=")
                                                                          .append(count)
                                                                          .append("|Enclosure00")
                                                                          .append(count)
                                                                          .append("=")
                                                                          .append(std::to_string(number)));
        }
        ++number;
    }
    std::vector<bool> boxes;
    for (const Enclosure& enclosure : organ.open().organ.enclosures)
        boxes.push_back(enclosure.swellBox);
    return boxes;
}

} // namespace

TEST(Drawstops, AreNamedByTheCaptionOnTheirKnobOnAnyKindOfPanel) {
    TestOrgan organ;
    organ.addKnob("S1", "DispLabelText=Rohr- flöte  4");
    organ.addKnob("S2", "Displayed=N|DispLabelText=Never drawn");
    organ.addKnob("S3", "Displayed=N");
    organ.addKnob("Octave 2", "DispLabelText=2'");
    for (int knob = 1; knob <= 4; ++knob)
        organ.addToneStop(1, 2, wired("And", {knob}), 300 + 100 * knob);
    organ.set("Organ", "NumberOfPanels=1");
    organ.set("Panel000", "NumberOfGUIElements=1");
    organ.set("Panel000Element001", "Type=Switch|Switch=2|DispLabelText=TRUMPET 8");
    organ.set("Panel001", "NumberOfSwitches=1|Switch001=3");
    organ.set("Panel001Switch003", "DispLabelText=Gamba 8");
    EXPECT_THAT(shownLabels(organ), ElementsAre("Manual 1/Rohrflöte 4", "Manual 1/TRUMPET 8",
                                                "Manual 1/Gamba 8", "Manual 1/Octave 2"));
    EXPECT_THAT(shownLabels(organ, Drawstop::Kind::reed), ElementsAre("Manual 1/TRUMPET 8"));
    EXPECT_THAT(heardDrawing(organ, {"trumpet 8", "Manual 1/S3"}), ElementsAre(500, 600));
}

TEST(Drawstops, DrawingAStopMovesNoTremulantTwinAndAVentilOnlyIfItMust) {
    TestOrgan organ;
    organ.addKnob("Flute");
    organ.addKnob("Fife");
    organ.addKnob("Shake");
    organ.addKnob("Ventil", "DefaultToEngaged=Y");
    organ.add("Switch", wired("Not", {3}));
    for (const int knob : {1, 2}) {
        organ.addToneStop(1, 1, wired("And", {knob, 3, 4}), 1000 * knob + 100);
        organ.addToneStop(1, 1, wired("And", {knob, 5, 4}), 1000 * knob);
    }
    EXPECT_THAT(shownLabels(organ, Drawstop::Kind::flue), ElementsAre("Manual 1/Flute", "Manual 1/Fife"));
    EXPECT_THAT(heardDrawing(organ, {"all"}), ElementsAre(1000, 2000));
    EXPECT_THAT(heardDrawing(organ, {"all"}, 0, {"Fife"}), ElementsAre(1000));
    organ.set("Switch004", "DefaultToEngaged=N");
    EXPECT_THAT(heardDrawing(organ, {"Flute"}), ElementsAre(1000));
    EXPECT_THAT(heardDrawing(organ, {"Flute", "Shake"}), ElementsAre(1100));
}

TEST(Drawstops, AllLeavesUnisonsNoisesAndAHelperManualsCouplerAsTheyLoad) {
    TestOrgan organ(2);
    organ.addKnob("Traktur", "DefaultToEngaged=Y");
    organ.addToneStop(1, 1, "Name=Oboe|Displayed=Y|DefaultToEngaged=N");
    organ.addToneStop(1, 1, "Name=Oboe (tremmed)|Displayed=Y|DefaultToEngaged=N", 500);
    organ.addToneStop(1, 1, "Name=Tastengeräusch|" + wired("And", {1}), 600);
    organ.addToneStop(1, 1, "Name=Pallet noise|DefaultToEngaged=N", 700);
    organ.addCoupler(1, 1, "Name=Unison|UnisonOff=Y|DisplayInInvertedState=Y|DefaultToEngaged=N|Displayed=Y");
    organ.addCoupler(2, 1, "Displayed=Y");
    for (const int channel : {0, 1})
        for (const std::string name : {"all", "Oboe"})
            EXPECT_THAT(heardDrawing(organ, {name}, channel), ElementsAre(400, 600));
    EXPECT_THAT(shownLabels(organ, Drawstop::Kind::accessory), ElementsAre("Traktur"));
}

TEST(Drawstops, AFewKnocksOverAKeyboardAreNoiseAndChimesAreNot) {
    TestOrgan organ;
    organ.addStop(1, Names(8, "400.wav"), "Name=Zug 1|Percussive=Y");
    organ.addToneStop(1, 8, "Name=Zug 2|Percussive=Y");
    EXPECT_THAT(shownLabels(organ, Drawstop::Kind::flue), ElementsAre("Manual 1/Zug 2"));
}

TEST(Drawstops, EitherOfTwoKnobsDrawsAStopAndABlowerIsNone) {
    TestOrgan organ;
    organ.addKnob("Left");
    organ.addKnob("Right");
    organ.addKnob("Motor", "DefaultToEngaged=Y");
    organ.addKnob("Fife");
    organ.add("Switch", wired("Xor", {1, 2}));
    organ.addToneStop(1, 1, wired("And", {5, 3}));
    organ.addToneStop(1, 1, wired("And", {4, 3}), 500);
    organ.addToneStop(1, 1, wired("And", {3}), 600);
    EXPECT_THAT(shownLabels(organ, Drawstop::Kind::accessory), ElementsAre("Motor"));
    EXPECT_THAT(heardDrawing(organ, {"all"}), ElementsAre(400, 500, 600));
    EXPECT_THAT(heardDrawing(organ, {"Right"}), ElementsAre(400, 600));
}

TEST(Drawstops, TheOpeningRegistrationMakesNoStopNoiseAndAHandDoes) {
    WavFile thumps = tonePipe(900); // a thump, a silent loop and a thump
    std::fill(&thumps.audio[0][ms(90)], &thumps.audio[0][ms(300)], 0.0f);
    for (const std::string kind : {"Percussive=Y", "Percussive=N"}) {
        TestOrgan organ;
        organ.addKnob("Flute", "DefaultToEngaged=Y");
        organ.addToneStop(1, 2, wired("And", {1}));
        organ.addStop(1, {organ.addFile("thump.wav", thumps)},
                      kind + "|NumberOfLogicalPipes=1|" + wired("And", {1}));
        Rig rig(organ.load());
        EXPECT_EQ(peakOf(rig.run(ms(300))), 0);
        rig.console->registration.setAll(statesDrawing(rig.console->organ, {}, Names{"Flute"}));
        EXPECT_EQ(peakOf(rig.run(ms(300))), 0);
        EXPECT_NEAR(partialDb(rig.draw("Flute").run(ms(80)), 900), dbFromGain(0.25), 0.1);
    }
}

TEST(Drawstops, ABlindKnobOfOneDummyPipeHasNoNoise) {
    TestOrgan organ;
    organ.addToneStop(1, 2);
    organ.addStop(1, {"DUMMY"}, "NumberOfLogicalPipes=1");
    const auto instrument = organ.load();
    ASSERT_TRUE(instrument->organ.stops.back().effect);
    ASSERT_FALSE(instrument->organ.stops.back().thump);
    EXPECT_THAT(heardDrawing(organ, {"all"}), ElementsAre(400));
}

TEST(SwellBoxes, AreToldFromSlidersByTheirNumberOrElseByWhatTheyCoverAndHowFarTheyClose) {
    const std::string shuts = "AmpMinimumLevel=0|", shades = "AmpMinimumLevel=25|";
    EXPECT_THAT(swellBoxesAmong({{shuts + "MIDIInputNumber=1", {1, 2}}, {shades + "MIDIInputNumber=0", {2}}}),
                ElementsAre(true, false));
    EXPECT_THAT(swellBoxesAmong({{shuts, {1, 2}}, {shades, {2}}, {shades, {3}}}),
                ElementsAre(false, true, false));
    EXPECT_THAT(swellBoxesAmong({{shuts + "Name=Great", {1}}, {shuts + "Name=Swell", {2}}}),
                ElementsAre(false, false));
    EXPECT_THAT(swellBoxesAmong({{shuts, {2}}, {shades, {2}}}), ElementsAre(false, true));
    EXPECT_THAT(swellBoxesAmong({{shuts + "MIDIInputNumber=0", {2}}}), ElementsAre(true));
    EXPECT_THAT(swellBoxesAmong({{shades, {1, 2}}, {shades + "Name=Rear level", {1, 2}}}),
                ElementsAre(true, false));
}

TEST(SwellBoxes, ControllerElevenLeavesASliderUntilThePlayerSaysOtherwise) {
    TestOrgan organ;
    organ.add("Enclosure", "Name=Front|AmpMinimumLevel=0");
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=30");
    organ.addToneStop(1, 1);
    Rig rig(organ.load());
    EXPECT_NEAR(partialDb(rig.send(control(11, 0)).down(60).run(ms(100)), 400), dbFromGain(0.25 * 0.3), 0.01);
    rig.console->midi.setSwellBox(0, true);
    EXPECT_THAT(rig.send(control(11, 0)).sounding(), IsEmpty());
}

TEST(Drawstops, AnEffectThatIsOnFromTheStartIsPastAndOneThatIsAskedForSounds) {
    TestOrgan organ;
    organ.addKnob("Motor", "DefaultToEngaged=Y");
    organ.addKnob("Gong");
    organ.addToneStop(1, 2);
    for (const int knob : {1, 2})
        organ.addStop(1, {organ.addFile(std::to_string(knob), tonePipe(500 + 400 * knob))},
                      "Percussive=Y|NumberOfLogicalPipes=1|" + wired("And", {knob}));
    Rig rig(organ.load());
    rig.console->registration.setAll(statesDrawing(rig.console->organ, Names{"Gong"}));
    const Signal opening = rig.run(ms(200));
    EXPECT_LT(partialDb(opening, 900), -90);
    EXPECT_NEAR(partialDb(opening, 1300), dbFromGain(0.25), 0.1);
    rig.draw("Motor", false).ringOut();
    EXPECT_NEAR(partialDb(rig.draw("Motor").run(ms(200)), 900), dbFromGain(0.25), 0.1);
}

} // namespace pallet::test
