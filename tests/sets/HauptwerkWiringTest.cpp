#include "console/Naming.h"
#include "state/ConsoleState.h"
#include "support/Test.h"
#include "support/TestHauptwerk.h"

namespace pallet::test {
namespace {

void slide(Rig& rig, const std::string& name, int value) {
    rig.console->registration.setSwell(enclosuresNamed(rig.console->organ, name).at(0),
                                       static_cast<float>(value) / 127);
}

void pressNamed(Rig& rig, const std::string& name) {
    rig.console->handles.touch(pistonNamed(rig.console->organ, name), Handles::Touch::on);
}

double settledDb(Rig& rig, double hz) {
    rig.run(ms(700));
    return partialDb(rig.run(ms(200)), hz) + 12.04;
}

} // namespace

TEST(HauptwerkWiring, TwoControlsAreMultipliedUnlessToldOtherwise) {
    for (const auto& [operation, share] :
         {std::pair("k=7.874e-3", 32), {"b=7", 32}, {"b=1", 127}, {"b=2|h=0.5", 32}}) {
        TestHauptwerk set;
        set.addStop(1, 1, "Flute", 400, "s=3")
            .addSlider(1, "All", 64)
            .addSlider(2, "Near", 64)
            .add("ContinuousControl", "a=3");
        Rig rig(set.add("ContinuousControlDoubleLinkage", std::string("c=1|f=2|i=3|") + operation).load());
        EXPECT_NEAR(settledDb(rig.draw("Flute").down(60), 400), dbFromGain(share / 127.0), 0.1) << operation;
    }
}

TEST(HauptwerkWiring, AReleaseGoesWithItsAttackAndMinusOneIsNoLimit) {
    for (const char* tie : {"s=9", "h=63"}) {
        TestHauptwerk set;
        set.addStop(1, 1, "Flute", 400).addTone(500, "d=4|g=400").addTone(600, "d=4|g=400");
        set.add("Pipe_SoundEngine01_AttackSample", "a=9|b=400|c=500|h=63|j=-1");
        Rig rig(
            set.add("Pipe_SoundEngine01_ReleaseSample", std::string("b=400|c=600|e=1|q=-1|") + tie).load());
        for (int round = 0; round < 6; ++round) {
            rig.draw("Flute").down(60, 0, 40).run(ms(300));
            EXPECT_GT(partialDb(rig.up(60).run(ms(150)), 600), -30) << tie;
            rig.ringOut();
        }
    }
}

TEST(HauptwerkWiring, OfTwoShoesTheLastToMoveHoldsAndAnOlderStateShutsTheBoxToo) {
    Rig rig(richHauptwerk().load());
    rig.draw("Gedackt 8").down(60, 1);
    slide(rig, "Side shoe", 0);
    const double shutDb = settledDb(rig, 500);
    EXPECT_LT(shutDb, -6);
    ConsoleState saved;
    saved.capture(*rig.console);
    slide(rig, "Swell pedal", 126);
    EXPECT_NEAR(settledDb(rig, 500), 0, 0.2);
    for (const ConsoleState& state :
         {saved, ConsoleState{.drawn = saved.drawn, .swells = {{"Swell pedal", 0}}}}) {
        ConsoleState().restore(*rig.console);
        state.restore(*rig.console);
        EXPECT_NEAR(settledDb(rig.down(60, 1), 500), shutDb, 0.05);
    }
}

TEST(HauptwerkWiring, AMixersButtonRecallsThroughARampAndAStage) {
    Rig rig(richHauptwerk().load());
    EXPECT_NEAR(settledDb(rig.draw("Principal 8").down(60), 400), -6.1, 0.1);
    pressNamed(rig, "Recall");
    EXPECT_NEAR(settledDb(rig, 400), 0, 0.05);
}

TEST(HauptwerkWiring, ACrescendoPedalAddsStopsAndLeavesTheHandsOwn) {
    Rig rig(richHauptwerk().load());
    rig.down(60);
    for (const auto& [value, sounding] : std::initializer_list<std::pair<int, std::vector<int>>>{
             {39, {}}, {40, {400}}, {127, {400, 800}}, {89, {400}}, {0, {}}}) {
        slide(rig, "Roller", value);
        EXPECT_EQ(rig.sounding(), sounding) << value;
        EXPECT_EQ(rig.console->registration.isAdded(rig.controlNamed("Principal 8")), value >= 40);
    }
    slide(rig, "Roller", 127);
    rig.draw("Octave 4").run(64);
    slide(rig, "Roller", 0);
    EXPECT_THAT(rig.sounding(), ElementsAre(800));
}

TEST(HauptwerkWiring, ASliderDetunesHeldPipesByItsHertzAStep) {
    Rig rig(richHauptwerk().load());
    rig.console->voicer.set({});
    rig.draw("Viola 8").down(60, 1).run(ms(100));
    EXPECT_NEAR(centsOff(rig.run(ms(200)), 600), 0, 0.1);
    slide(rig, "Detuning", 113);
    EXPECT_NEAR(centsOff(rig.run(ms(200)), 605), 0, 0.1);
}

TEST(HauptwerkWiring, PipesStrayALittleWhenRetunedAndTheirMicrophonesTogether) {
    TestHauptwerk set;
    set.addKnob(1, "Flute").add("Stop", "a=1|c=1|d=1");
    for (const int rank : {1, 2}) {
        set.add("Rank", "a=" + std::to_string(rank)).add("StopRank", "a=1|d=" + std::to_string(rank));
        for (int key = 0; key < 8; ++key)
            set.addPipe(rank, 48 + key, 100 * rank + 5 * key, key > 0 ? "i=2" : "i=0");
    }
    const auto pipes = set.open().organ.pipes;
    std::set<double> errors;
    for (std::size_t key = 0; key < 8; ++key) {
        errors.insert(pipes[key].correctionCents);
        EXPECT_EQ(pipes[key].correctionCents, pipes[8 + key].correctionCents);
        EXPECT_LE(std::abs(pipes[key].correctionCents), key > 0 ? 1.5 : 0);
    }
    EXPECT_EQ(errors.size(), 8U);
}

TEST(HauptwerkWiring, ChestsOfOneBellowsSagTogetherAndSteadyWindDoesNot) {
    const auto dipCents = [](const std::string& compartments) {
        TestHauptwerk set;
        set.addKnob(1, "Flute").add("Stop", "a=1|c=1|d=1").add("StopRank", "a=1|d=1").add("Rank", "a=1");
        set.addPipe(1, 36, 100, "r=3|t=0.01").addPipe(1, 96, 2000, compartments + "|t=1e-4");
        for (const char* row : {"a=1|c=Y", "a=2|g=Y", "a=3", "a=4", "a=5|g=Y"})
            set.add("WindCompartment", row);
        for (const char* row : {"a=1|b=2", "a=2|b=3", "a=4|b=2", "a=1|b=5"})
            set.add("WindCompartmentLinkage", row);
        Rig rig(set.load());
        rig.draw("Flute").down(96).run(ms(1500));
        const double before = centsOff(rig.run(ms(200)), 2000);
        rig.down(36).run(ms(1000));
        return before - centsOff(rig.run(ms(200)), 2000);
    };
    EXPECT_NEAR(dipCents("r=4"), 2.6, 0.3);
    EXPECT_NEAR(dipCents("r=5"), 0, 0.02);
    EXPECT_NEAR(dipCents("r=1"), 0, 0.02);
    EXPECT_EQ(wholeHauptwerk().open().organ.voicing.wind, 0);
}

TEST(HauptwerkWiring, AButtonStrikesItsGongAndIsNeverStored) {
    Rig rig(richHauptwerk().load());
    for (int stroke = 0; stroke < 2; ++stroke) {
        pressNamed(rig, "Gong");
        EXPECT_NEAR(partialDb(rig.run(ms(200)), 1500), -12, 0.1);
        ConsoleState saved;
        saved.capture(*rig.console);
        rig.ringOut();
        saved.restore(*rig.console);
        EXPECT_FALSE(rig.console->registration.isOn(rig.controlNamed("Gong")));
        EXPECT_LT(rmsDb(rig.run(ms(50))), -100);
    }
}

TEST(HauptwerkWiring, AKnobsPulseReachesANoiseThroughNodesAndAKeyboardOfNoises) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).addNode(20).addNode(21).addNode(22).add("Switch", "a=23|e=Y|g=N");
    set.add("SwitchLinkage", "a=1|b=20|f=4|g=7").add("SwitchLinkage", "a=20|b=21");
    set.add("Rank", "a=2|b=Thumps")
        .addPipe(2, 1, 3000, "c=21|e=4|g=100", "d=N")
        .addPipe(2, 60, 3500, "e=4|g=100", "d=N");
    set.add("Keyboard", "a=2|d=7").add("KeyboardKey", "a=2|b=22").add("SwitchLinkage", "a=1|b=22");
    set.add("Division", "a=2|b=Noises")
        .add("KeyAction", "a=2|d=2")
        .add("Stop", "a=2|c=2|d=23")
        .add("StopRank", "a=2|d=2|h=60|i=1");
    Rig rig(set.load());
    EXPECT_LT(rmsDb(rig.run(ms(50))), -100);
    const Signal drawn = rig.draw("Flute").run(ms(200));
    EXPECT_NEAR(partialDb(drawn, 3000), -12, 0.1);
    EXPECT_NEAR(partialDb(drawn, 3500), -12, 0.1);
}

TEST(HauptwerkWiring, EveryKeyStrikesATrapThoughAnotherIsDown) {
    Rig rig(richHauptwerk().load());
    rig.draw("Drum");
    for (const int note : {40, 41, 96}) {
        EXPECT_NEAR(partialDb(rig.down(note).run(ms(200)), 1700), -12, 0.1) << note;
        rig.run(ms(1000));
        EXPECT_LT(rmsDb(rig.run(ms(50))), -100);
    }
    EXPECT_LT(rmsDb(rig.up(41).run(ms(50))), -100);
}

TEST(HauptwerkWiring, AKeyActionBringsEveryKeyToATrap) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).addKnob(2, "Drum").add("Division", "a=2|b=Traps");
    set.add("KeyAction", "a=1|d=2|h=11|i=2|n=40").add("Stop", "a=2|c=2|d=2").add("StopRank", "a=2|d=2");
    Rig rig(set.add("Rank", "a=2").addPipe(2, 40, 1700, "e=4|g=100", "d=N").load());
    rig.draw("Drum");
    for (const int note : {50, 51, 40}) {
        EXPECT_NEAR(partialDb(rig.down(note).run(ms(200)), 1700), -12, 0.1) << note;
        rig.run(ms(1000));
        EXPECT_LT(rmsDb(rig.run(ms(50))), -100);
    }
    EXPECT_LT(rmsDb(rig.up(51).run(ms(50))), -100);
}

TEST(HauptwerkWiring, EachKeyThatComesUpStrikesAKeyUpTrapThoughAnotherIsDown) {
    TestHauptwerk set; // and that trap is all that the set has
    set.addKnob(2, "Drum").add("Stop", "a=2|c=1|d=2").add("StopRank", "a=2|d=2|f=11|g=3|j=40");
    Rig rig(set.add("Rank", "a=2").addPipe(2, 40, 1700, "e=4|g=100", "d=N").load());
    EXPECT_LT(rmsDb(rig.draw("Drum").down(50).run(ms(100))), -100);
    EXPECT_LT(rmsDb(rig.down(51).run(ms(100))), -100);
    for (const int note : {51, 50}) {
        EXPECT_NEAR(partialDb(rig.up(note).run(ms(200)), 1700), -12, 0.1) << note;
        rig.run(ms(1000));
    }
}

TEST(HauptwerkWiring, EveryKeyStrikesAPalletThatTheyAllPulse) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400)
        .addNode(9)
        .add("Rank", "a=2")
        .addPipe(2, 40, 1700, "c=9|e=4|g=100", "d=N");
    for (const int note : {50, 51}) {
        const std::string id = std::to_string(note);
        set.addNode(note).add("DivisionInput", std::string("a=1|b=").append(id).append("|c=").append(id));
        set.add("SwitchLinkage", "b=9|f=4|g=7|a=" + id);
    }
    Rig rig(set.load());
    for (const int note : {50, 51}) {
        EXPECT_NEAR(partialDb(rig.down(note).run(ms(200)), 1700), -12, 0.1) << note;
        rig.run(ms(1000));
    }
}

TEST(HauptwerkWiring, AKeyActionStrikesAsTheKeyComesUp) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).add("Switch", "a=2|e=Y|g=N").add("Division", "a=2|b=Action");
    set.add("KeyAction", "a=1|d=2|i=3").add("Stop", "a=2|c=2|d=2").add("StopRank", "a=2|d=2");
    Rig rig(set.add("Rank", "a=2").addPipe(2, 60, 1700, "e=4|g=100", "d=N").load());
    EXPECT_LT(rmsDb(rig.down(60).run(ms(200))), -100);
    EXPECT_NEAR(partialDb(rig.up(60).run(ms(200)), 1700), -12, 0.1);
    EXPECT_THAT(set.add("KeyAction", "a=1|d=2|i=2").open().warnings.lines(),
                Contains(HasSubstr("as a key comes up")));
}

TEST(HauptwerkWiring, AStageChangesAStopOverToItsOtherRank) {
    TestHauptwerk set;
    set.addKnob(1, "Flute").add("Stop", "a=1|c=1|d=1").addNode(2).addSlider(1, "Selector", 0);
    set.add("ContinuousControlStageSwitch", "b=1|c=64|d=2|f=N|g=N");
    for (const char* row : {"h=59|i=1", "h=60|i=1|m=2|p=2", "h=61|i=1"}) // these are joined into one
        set.add("StopRank", std::string("a=1|d=1|") + row);
    set.add("Rank", "a=1").addPipe(1, 59, 300).addPipe(1, 60, 400).addPipe(1, 61, 600);
    Rig rig(set.add("Rank", "a=2").addPipe(2, 60, 500).load());
    EXPECT_THAT(rig.draw("Flute").down(59).down(60).down(61).sounding(), ElementsAre(300, 400, 600));
    slide(rig, "Selector", 127);
    EXPECT_THAT(rig.sounding(), ElementsAre(300, 500, 600));
}

TEST(HauptwerkWiring, AStopIsPluckedOrRepeatsAtItsPeriodAtAnyBlockSize) {
    const auto played = [](const std::string& effect, std::size_t blockFrames) {
        TestHauptwerk set;
        set.addKnob(1, "Harp").add("Stop", "a=1|c=1|d=1").add("Rank", "a=1").addPipe(1, 66, 1000);
        Rig rig(set.add("StopRank", "a=1|d=1|k=2400|l=1600|g=" + effect).load());
        rig.blockFrames = blockFrames;
        return rig.draw("Harp").down(66).run(ms(3000));
    };
    const auto speaksAt = [](const Signal& signal) {
        std::vector<bool> speaks;
        for (const int atMs : {900, 1900, 2900})
            speaks.push_back(rmsDb(std::span(signal).subspan(ms(atMs), ms(90))) > -16);
        return speaks;
    };
    EXPECT_THAT(speaksAt(played("5", 512)), ElementsAre(true, true, false));
    EXPECT_THAT(speaksAt(played("4", 512)), ElementsAre(true, false, true));
    EXPECT_LT(differenceDb(played("4", 37), played("4", 512)), -120);
}

TEST(HauptwerkWiring, ExclusiveKnobsAndButtonsThatSetKnobsWork) {
    TestHauptwerk set = richHauptwerk();
    set.addButton(60, "Piano")
        .add("SwitchLinkage", "a=60|b=1|f=2|g=7")
        .add("SwitchLinkage", "a=60|b=3|f=1|g=7");
    Rig rig(set.load());
    rig.draw("Drum").draw("Mandolin");
    EXPECT_FALSE(rig.console->registration.isOn(rig.controlNamed("Drum")));
    pressNamed(rig.draw("Mandolin", false).draw("Principal 8"), "Piano");
    EXPECT_THAT(rig.down(60).sounding(), ElementsAre(800));
}

TEST(HauptwerkWiring, APistonOrAStageOustsTheRestOfAnExclusiveGroup) {
    TestHauptwerk set;
    set.addStop(1, 1, "Flute", 400).addStop(2, 1, "Viola", 500).addSlider(1, "Roller", 0);
    set.add("SwitchExclusiveSelectGroupElement", "a=1|b=1")
        .add("SwitchExclusiveSelectGroupElement", "a=2|b=1");
    set.addButton(3, "Solo").add("SwitchLinkage", "a=3|b=1|f=1|g=7");
    Rig rig(set.add("ContinuousControlStageSwitch", "b=1|c=64|d=2|f=N|g=N").load());
    pressNamed(rig.draw("Viola").down(60), "Solo");
    EXPECT_THAT(rig.sounding(), ElementsAre(400));
    slide(rig, "Roller", 127);
    EXPECT_THAT(rig.sounding(), ElementsAre(500));
    EXPECT_TRUE(rig.console->registration.isAdded(rig.controlNamed("Flute")));
    slide(rig, "Roller", 0);
    EXPECT_THAT(rig.sounding(), ElementsAre(400));
}

TEST(HauptwerkWiring, AKnobSwitchesTheCrescendoInAndItsLaterStageOustsARival) {
    for (const bool startsOn : {false, true}) {
        TestHauptwerk set;
        set.addStop(1, 1, "Flute", 400).addStop(2, 1, "Viola", 500).addSlider(1, "Roller", 0);
        set.addKnob(3, "Roller on", startsOn ? "e=Y" : "").addNode(4).addNode(5);
        set.add("SwitchExclusiveSelectGroupElement", "a=1|b=1")
            .add("SwitchExclusiveSelectGroupElement", "a=2|b=1");
        set.add("ContinuousControlStageSwitch", "b=1|c=30|d=5|f=N|g=N")
            .add("SwitchLinkage", "a=5|b=2|c=3|e=Y");
        set.add("ContinuousControlStageSwitch", "b=1|c=90|d=4|f=N|g=N")
            .add("SwitchLinkage", "a=4|b=1|c=3|e=Y");
        Rig rig(set.load());
        slide(rig, "Roller", 60);
        EXPECT_EQ(rig.down(60).sounding().size(), startsOn ? 1U : 0U);
        EXPECT_THAT(rig.draw("Roller on").sounding(), ElementsAre(500));
        slide(rig, "Roller", 127);
        EXPECT_THAT(rig.sounding(), ElementsAre(400));
        EXPECT_THAT(rig.draw("Roller on", false).sounding(), IsEmpty());
    }
}

TEST(HauptwerkWiring, TwoKnobsUnderAThirdAreItsStopsUnlessTheyAreItsShadows) {
    const auto made = [](const std::string& second, const std::string& picture) {
        TestHauptwerk set;
        set.addKnob(9, "Plenum")
            .addStop(1, 1, "Flute", 400)
            .add("SwitchLinkage", "a=9|b=1")
            .add("SwitchLinkage", "a=9|b=2");
        set.addKnob(2, second, picture).add("Stop", "a=2|c=1|d=2").add("StopRank", "a=2|d=2");
        set.add("ImageSet", "a=1|f=0|g=1").add("ImageSetInstance", "a=5|c=1");
        return set.add("Rank", "a=2").addPipe(2, 60, 500).load();
    };
    Rig rig(made("Viola", ""));
    EXPECT_EQ(rig.console->organ.drawstops[0].kind, Drawstop::Kind::accessory);
    EXPECT_THAT(rig.draw("Viola").down(60).sounding(), ElementsAre(500));
    EXPECT_THAT(rig.draw("Plenum").sounding(), ElementsAre(400, 500));
    EXPECT_THAT(made("Plenum trem", "")->organ.drawstops, testing::SizeIs(1));
    EXPECT_THAT(made("Viola", "k=5")->organ.drawstops, testing::SizeIs(1));
}

TEST(HauptwerkWiring, ATuttiThatDrawsOtherKnobsSoundsThemAndIsNoStop) {
    TestHauptwerk set;
    set.addKnob(9, "Everything");
    for (int stop = 1; stop <= 4; ++stop)
        set.addStop(stop, 1, "Flute " + std::to_string(stop), 300 + 100 * stop)
            .add("SwitchLinkage", "a=9|b=" + std::to_string(stop));
    Rig rig(set.load());
    EXPECT_EQ(std::ranges::count_if(rig.console->organ.drawstops, &Drawstop::speaks), 4);
    EXPECT_THAT(rig.draw("Flute 2").down(60).sounding(), ElementsAre(500));
    EXPECT_THAT(rig.draw("Everything").sounding(), ElementsAre(400, 500, 600, 700));
    rig.console->registration.cancel();
    EXPECT_THAT(rig.sounding(), IsEmpty());
}

} // namespace pallet::test
