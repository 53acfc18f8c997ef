#include "console/Naming.h"
#include "state/WorkTracker.h"
#include "support/Test.h"

#include <nlohmann/json.hpp>

namespace pallet::test {

class Combinations : public testing::Test {
protected:
    static std::shared_ptr<const Instrument> fourStops() {
        TestOrgan organ(2);
        for (int stop = 0; stop < 4; ++stop)
            organ.addToneStop(1 + stop / 2, 2);
        return organ.load();
    }

    /// Registrations are written as "ac" for the first and the third stop.
    void draw(std::string_view stops) {
        for (int stop = 0; stop < 4; ++stop)
            registration.draw(stop, stops.find(static_cast<char>('a' + stop)) != std::string_view::npos);
    }
    void store(std::string_view stops, MidiTarget piston) {
        draw(stops);
        registration.setSetting(true);
        console.handles.touch(piston, Handles::Touch::on);
    }
    static MidiTarget button(int which) { return {MidiTarget::Kind::button, which}; }
    [[nodiscard]] std::string sounding() const {
        ControlStates states(console.organ.controls.size());
        registration.read(states);
        std::string stops;
        for (int stop = 0; stop < 4; ++stop)
            stops.append(states[stop], static_cast<char>('a' + stop));
        return stops;
    }
    std::string after(MidiTarget piston) {
        console.handles.touch(piston, Handles::Touch::on);
        return sounding();
    }
    std::string after(int which) { return after(button(which)); }

    LiveConsole console{fourStops()};
    Registration& registration = console.registration;
    Setter& setter = console.setter;
};

TEST_F(Combinations, TheStepperInsertsDeletesUndoesAndComesBackFromItsFile) {
    WorkTracker tracker(console, {});
    for (const char* stops : {"a", "ab", "cd"})
        store(stops, button(Setter::next));
    EXPECT_EQ(after(Setter::previous), "ab");
    store("d", button(Setter::insert));
    EXPECT_EQ(after(Setter::next), "ab");
    EXPECT_EQ(after(Setter::digit0 + 1), "a");
    setter.press(Setter::erase);
    EXPECT_EQ(after(Setter::current), "d");
    store("b", button(Setter::current));
    setter.press(Setter::undo);
    tracker.catchUp();

    ConsoleState state;
    state.capture(console);
    ConsoleState().restore(console);
    EXPECT_EQ(after(Setter::next), "abcd");
    ConsoleState::fromJson(state.toJson()).restore(console);
    for (const auto& [piston, stops] : {std::pair(Setter::current, "d"),
                                        {Setter::next, "ab"},
                                        {Setter::next, "cd"},
                                        {Setter::back10, "cd"}})
        EXPECT_EQ(after(piston), stops);
    EXPECT_EQ(setter.frame, 993);
}

TEST_F(Combinations, BanksDivisionalsAndScope) {
    const MidiTarget general{MidiTarget::Kind::general, 49},
        divisional{MidiTarget::Kind::divisional, Setter::divisionalButtons};
    store("a", general);
    setter.press(Setter::nextBank);
    store("bc", divisional);
    draw("ad");
    EXPECT_EQ(after(general), "ad");
    EXPECT_EQ(after(divisional), "ac");
    setter.press(Setter::scope);
    store("ab", general);
    setter.press(Setter::scoped);
    store("bc", general);
    draw("ad");
    EXPECT_EQ(after(general), "bd");
    setter.press(Setter::previousBank);
    EXPECT_EQ(after(general), "a");
}

TEST_F(Combinations, TheCrescendoReplacesOrAddsAndTheTuttiGivesTheHandsBack) {
    store("", button(Setter::currentStep));
    for (const char* stops : {"a", "ab"})
        store(stops, button(Setter::nextStep));
    for (const bool adds : {false, true}) {
        setter.adds[0] = adds;
        setter.moveCrescendo(0);
        draw("d");
        setter.moveCrescendo(1);
        EXPECT_EQ(sounding(), adds ? "abd" : "ab");
        setter.moveCrescendo(0);
        EXPECT_EQ(sounding(), adds ? "d" : "");
    }
    EXPECT_EQ(after(Setter::tutti), "abcd");
    EXPECT_EQ(after(Setter::tutti), "d");
    store("ab", button(Setter::tutti));
    draw("c");
    EXPECT_EQ(after(Setter::tutti), "abc");
    EXPECT_EQ(after({MidiTarget::Kind::cancel}), "");
}

TEST_F(Combinations, AnAddingCrescendoKeepsWhatEarlierStepsNamed) {
    const std::array steps{Piston::Setting{0, true}, Piston::Setting{1, true}, Piston::Setting{2, true},
                           Piston::Setting{1, false}};
    for (int step = 0; step < 4; ++step)
        registration.setCombination(registration.slots.step(1, step), std::span(steps).subspan(step, 1));
    setter.adds[1] = true;
    setter.press(Setter::programmeA + 1);
    draw("d");
    for (const char* stops : {"abd", "abcd", "acd", "acd"})
        EXPECT_EQ(after(Setter::nextStep), stops);
}

/// Two manuals with a stop each, which share a tremulant, and whose divisionals are coupled one way.
class SharedParts : public testing::Test {
protected:
    static constexpr int hiddenSwitch = 0, tremulant = 1, lower = 2, upper = 3;

    static std::shared_ptr<const Instrument> load() {
        TestOrgan organ(2);
        organ.add("Switch", "Name=Wind|DefaultToEngaged=Y|Displayed=N");
        organ.add(
            "Tremulant",
            "Name=Shake|DefaultToEngaged=N|Displayed=Y|Period=200|AmpModDepth=9|StartRate=9|StopRate=9");
        for (const int manual : {1, 2}) {
            organ.addToneStop(manual, 2, "Displayed=Y");
            organ.set("Manual00" + std::to_string(manual), "NumberOfTremulants=1|Tremulant001=1");
        }
        organ.add("DivisionalCoupler",
                  "Name=Joined|DefaultToEngaged=Y|Displayed=Y|NumberOfManuals=2|Manual001=1|Manual002=2");
        return organ.load();
    }
    void store(int manual) {
        registration.setSetting(true);
        console.setter.pressDivisional(manual * Setter::divisionalButtons);
    }

    LiveConsole console{load()};
    Registration& registration = console.registration;
};

TEST_F(SharedParts, ABankedDivisionalRecallsItsCoupledManualInThatOnesBank) {
    console.setter.divisionalBanks[1] = 3;
    store(0);
    EXPECT_FALSE(registration.isPlayersOwn(registration.slots.divisional(1, 3, 0)));
    store(1);
    for (const int pressed : {0, 1}) {
        registration.draw(lower, false);
        registration.draw(upper, false);
        console.setter.pressDivisional(pressed * Setter::divisionalButtons);
        EXPECT_EQ(std::pair(registration.isDrawn(lower), registration.isDrawn(upper)),
                  std::pair(pressed == 0, true));
    }
}

TEST_F(SharedParts, ADivisionalStoresASharedTremulantAndOneStoredWithoutItLeavesItAlone) {
    store(1);
    ConsoleState state{.combinations = {{"manual 2 divisional B01", {{"", false}}}}};
    state.restore(console);
    store(1);
    state.capture(console);
    state.restore(console);
    for (const int bank : {1, 0}) {
        registration.draw(tremulant, true);
        registration.press(registration.slots.divisional(1, bank, 0));
        EXPECT_EQ(registration.isDrawn(tremulant), bank == 1);
    }
}

TEST_F(SharedParts, NothingRetiresWhatThePlayerCannotDrawAgain) {
    const ConsoleState state{.drawn = {{console.names().controls[hiddenSwitch], false}},
                             .combinations = {{"frame 000", {{"", false}}}}};
    state.restore(console);
    console.setter.goToFrame(0);
    EXPECT_TRUE(registration.matches(registration.slots.frame(0)));
    registration.cancel();
    EXPECT_FALSE(registration.isDrawn(lower));
    EXPECT_TRUE(registration.isOn(hiddenSwitch));
    Rig rig(load());
    rig.send(MidiMessage::move(MidiMessage::controlMove, hiddenSwitch, 0));
    EXPECT_TRUE(rig.console->registration.isOn(hiddenSwitch));
}

TEST(HiddenControls, FollowTheBuildersPistonsForAsLongAsOneBringsThemBack) {
    TestOrgan organ;
    organ.add("Switch", "Name=Ventil|DefaultToEngaged=Y|Displayed=N");
    organ.addKnob("Flute");
    organ.addToneStop(1, 2, "Function=And|SwitchCount=2|Switch001=1|Switch002=2");
    for (const std::string number : {"-1", "1"})
        organ.add("General", "NumberOfStops=0|NumberOfSwitches=1|SwitchNumber001=" + number);
    const SampleSet set = organ.open();
    Registration registration(set.organ);
    for (const int piston : {0, 1, 0}) {
        registration.press(piston);
        EXPECT_EQ(registration.isOn(0), piston == 1);
    }
    registration.setSetting(true);
    registration.press(1);
    registration.cancel();
    EXPECT_TRUE(registration.isOn(0));
}

TEST(HiddenControls, CancelDoesNotTurnOnOneThatSilencesAStopForGood) {
    TestOrgan organ;
    organ.add("Switch", "Name=Mute|DefaultToEngaged=N|Displayed=N|GCState=1");
    organ.add("Switch", "Name=Not mute|Function=Not|Switch001=1");
    organ.addKnob("Flute");
    organ.add("Switch", "Name=Harmless|DefaultToEngaged=N|Displayed=N|GCState=1");
    organ.addToneStop(1, 2, "Function=And|SwitchCount=2|Switch001=2|Switch002=3");
    const SampleSet set = organ.open();
    Registration registration(set.organ);
    registration.cancel();
    EXPECT_FALSE(registration.isOn(0));
    EXPECT_TRUE(registration.isOn(3));
}

TEST(HiddenControls, AStopThatOnlyAShippedFrameWorksGetsAKnob) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "Displayed=Y");
    organ.addToneStop(1, 2, "Displayed=N");
    organ.set("FrameGeneral001", "NumberOfStops=1|StopManual001=1|StopNumber001=-2");
    const SampleSet set = organ.open();
    EXPECT_EQ(set.organ.drawstops.size(), 2U);
    Console console(set.organ);
    console.setter.press(Setter::current);
    EXPECT_FALSE(console.registration.isOn(1));
}

TEST(Divisionals, ReachOnlyWhatTheirManualListsUnlessThatIsNoneOfItsStops) {
    TestOrgan organ(2);
    for (const int manual : {1, 2}) {
        organ.addKnob("Unlisted");
        organ.addToneStop(manual, 2, "Function=And|SwitchCount=1|Switch001=" + std::to_string(manual));
    }
    organ.addToneStop(1, 2, "Displayed=Y");
    organ.addKnob("Coupler");
    organ.addCoupler(2, 1, "Function=And|SwitchCount=1|Switch001=3");
    const SampleSet set = organ.open();
    const Registration registration(set.organ);
    EXPECT_FALSE(registration.covers(registration.slots.divisional(0, 0, 0), 0));
    EXPECT_TRUE(registration.covers(registration.slots.divisional(1, 0, 0), 1));
    EXPECT_TRUE(registration.covers(registration.slots.divisional(1, 0, 0), 2));
}

TEST(Divisionals, FollowACouplerTheMomentThatASwitchOrALayerDrawsIt) {
    TestOrgan organ(2);
    organ.addKnob("Join");
    organ.addToneStop(1, 2);
    organ.add("DivisionalCoupler",
              "Name=Joined|Function=And|SwitchCount=1|Switch001=1|NumberOfManuals=2|Manual001=1|Manual002=2");
    const SampleSet set = organ.open();
    Registration registration(set.organ);
    for (const bool drawn : {true, false}) {
        registration.draw(0, drawn);
        EXPECT_EQ(registration.manualsCoupledTo(0), drawn ? 2U : 0U);
    }
    registration.setCombination(registration.slots.step(0, 1), std::array{Piston::Setting{0, true}});
    registration.lay(Registration::crescendoLayer, registration.slots.step(0, 1));
    EXPECT_EQ(registration.manualsCoupledTo(0), 2U);
}

TEST(ShippedCombinations, PlayAtOnceAndAFrameThatIsDeletedStaysSo) {
    const Scratch scratch;
    TestOrgan organ;
    organ.addToneStop(1, 2, "DefaultToEngaged=N");
    organ.addToneStop(1, 2, "DefaultToEngaged=N");
    const auto path = organ.writeTo(scratch);
    scratch.write("test.cmb",
                  "[Organ]\n[FrameGeneral001]\nNumberOfStops=1\nStopManual001=1\nStopNumber001=1\n"
                  "[SetterCrescendo0]\nOverrideMode=N\n[SetterCrescendo1_002]\nNumberOfStops="
                  "1\nStopManual001=1\nStopNumber001=2\n");
    const SampleSet set = openSampleSet(path);
    EXPECT_THAT(set.warnings.lines(), IsEmpty());
    Console console(set.organ);
    ConsoleState state;
    state.restore(console);
    console.setter.press(Setter::current);
    console.setter.moveCrescendo(1);
    ControlStates states(set.organ.controls.size());
    console.registration.read(states);
    EXPECT_THAT((std::array{states[0], states[1]}), ElementsAre(1, 1));
    EXPECT_FALSE(console.registration.isDrawn(1));

    console.setter.press(Setter::erase);
    console.setter.press(Setter::crescendoAdds);
    state.capture(console);
    Console later(set.organ);
    ConsoleState::fromJson(state.toJson()).restore(later);
    EXPECT_THAT(later.registration.combination(later.registration.slots.frame(0)), IsEmpty());
    EXPECT_FALSE(later.setter.adds[0]);
}

TEST(ShippedCombinations, AnAddingCrescendoIsSilentUntilItsShoeMoves) {
    TestOrgan organ;
    organ.addToneStop(1, 2, "DefaultToEngaged=N");
    organ.set("SetterCrescendo0", "OverrideMode=N");
    organ.set("SetterCrescendo1_001", "NumberOfStops=1|StopManual001=1|StopNumber001=1");
    const SampleSet set = organ.open();
    Console console(set.organ);
    ConsoleState().restore(console);
    ControlStates states(set.organ.controls.size());
    for (const int position : {0, 1}) {
        console.setter.moveCrescendo(static_cast<float>(position));
        console.registration.read(states);
        EXPECT_EQ(states[0], position);
    }
}

TEST_F(Combinations, EachIsPressedByItsStoredName) {
    for (const char* name :
         {"frame 002", "general B03", "crescendo B04", "manual 1 divisional C02", "tutti"}) {
        ConsoleState{.combinations = {{name, {{console.names().controls[1], true}}}}}.restore(console);
        draw("");
        setter.pressSlot(pistonNamed(console.organ, name).index);
        EXPECT_EQ(sounding(), "b") << name;
    }
}

} // namespace pallet::test
