#include "base/Random.h"
#include "organ/Listing.h"
#include "player/Readouts.h"
#include "state/ConsoleState.h"
#include "support/Test.h"
#include "support/TestHauptwerk.h"

#include <nlohmann/json.hpp>

namespace pallet::test {

/// Channels 1, 2 and 3 are the keyboards `lower`, `upper` and `pedals`.
class AddedControls : public testing::Test {
protected:
    static constexpr int lower = 0, upper = 1, pedals = 2;

    static Rig& couple(Rig& played, AddedCoupler coupler, bool on = true) {
        played.console->registration.draw(controlOf(played.console->organ, coupler), on);
        return played;
    }
    void press(MidiTarget piston) { console.handles.touch(piston, Handles::Touch::on); }
    void store(MidiTarget piston) {
        registration.setSetting(true);
        press(piston);
    }
    [[nodiscard]] bool isOn(AddedCoupler coupler) const {
        return registration.isOn(controlOf(console.organ, coupler));
    }
    [[nodiscard]] nlohmann::json saved() const {
        ConsoleState state;
        state.capture(console);
        return state.toJson();
    }

    const MidiTarget general{MidiTarget::Kind::general, 0}, otherGeneral{MidiTarget::Kind::general, 1};
    const std::shared_ptr<const Instrument> instrument = tellingOrgan().load();
    Rig rig{instrument};
    LiveConsole& console = *rig.console;
    Registration& registration = console.registration;
};

TEST_F(AddedControls, EachKindOfCouplerSoundsItsPipesUnderHeldKeys) {
    rig.down(60).down(62);
    EXPECT_THAT(rig.sounding(), ElementsAre(200, 400));
    for (const auto& [kind, tones] :
         std::map<AddedCoupler::Kind, std::vector<int>>{{AddedCoupler::sub, {200, 400, 600, 800}},
                                                        {AddedCoupler::unison, {200, 400, 1800, 2000}},
                                                        {AddedCoupler::super, {200, 400, 3000}},
                                                        {AddedCoupler::bass, {200, 400, 1800}},
                                                        {AddedCoupler::melody, {200, 400, 2000}}}) {
        EXPECT_EQ(couple(rig, {lower, upper, kind}).sounding(), tones) << kind;
        EXPECT_THAT(couple(rig, {lower, upper, kind}, false).sounding(), ElementsAre(200, 400));
    }
}

TEST_F(AddedControls, UnisonOffSilencesOnlyTheKeyboardsOwnKeys) {
    couple(rig, {upper, upper});
    EXPECT_THAT(couple(rig, {upper, upper, AddedCoupler::super}).down(60, upper).sounding(),
                ElementsAre(3000));
    EXPECT_THAT(couple(rig, {pedals, upper}).down(48, pedals).sounding(), ElementsAre(600, 3000));
}

TEST_F(AddedControls, TheirNotesGoThroughNoOtherCoupler) {
    TestOrgan organ = tellingOrgan();
    organ.addCoupler(2, 2, "Name=Octave|DestinationKeyshift=12");
    Rig coupled(organ.load());
    couple(coupled, {upper, pedals});
    EXPECT_THAT(couple(coupled, {lower, upper}).down(60).sounding(), ElementsAre(200, 1800));
}

TEST_F(AddedControls, ButTheyFollowTheWiringOfAKeyboardThatHasNoPipesOfItsOwn) {
    TestOrgan organ(3);
    organ.addToneStop(3, 1);
    organ.addCoupler(2, 3, "Name=Wire|Displayed=N|GCState=-1|StoreInGeneral=N|StoreInDivisional=N");
    Rig wired(organ.load());
    EXPECT_THAT(couple(wired, {lower, upper}).down(60).sounding(), ElementsAre(400));
}

TEST_F(AddedControls, AHauptwerkSetHasThemToo) {
    TestHauptwerk set({"Great", "Swell"});
    set.addStop(1, 1, "Flute", 400).addStop(2, 2, "Fife", 1000);
    Rig theirs(set.load());
    for (const Drawstop& stop : theirs.console->organ.drawstops)
        theirs.console->registration.draw(stop.control, true);
    EXPECT_THAT(couple(theirs, {lower, upper, AddedCoupler::super}).down(48).sounding(), ElementsAre(1000));
    theirs.up(48).down(60).console->registration.transfer({lower, upper});
    EXPECT_THAT(theirs.sounding(), ElementsAre(1000));
}

TEST_F(AddedControls, UntilTheyAreAskedForTheyTakeNoSlotAndLeaveNoTraceInWhatIsSaved) {
    EXPECT_EQ(listDrawstops(console.organ).size(), 3U);
    store(general);
    console.setter.press(Setter::tutti);
    EXPECT_THAT(rig.down(60).sounding(), ElementsAre(200));
    EXPECT_THAT(saved().dump(), AllOf(Not(HasSubstr("added")), Not(HasSubstr("fittings"))));
}

TEST_F(AddedControls, PistonsStoreCouplersAndOneFromBeforeRetiresThem) {
    const MidiTarget upperDivisional{MidiTarget::Kind::divisional, Setter::divisionalButtons};
    store(otherGeneral);
    store(upperDivisional);
    couple(couple(rig, {lower, upper}), {upper, upper, AddedCoupler::sub});
    registration.fittings.show(controlOf(console.organ, AddedCoupler{lower, upper}), true);
    store(general);
    const nlohmann::json json = saved();
    ConsoleState().restore(console);
    EXPECT_THAT(shownCouplers(console), IsEmpty());
    ConsoleState::fromJson(json).restore(console);
    EXPECT_EQ(shownCouplers(console).size(), 1U);
    EXPECT_THAT(unseenCouplers(console), ElementsAre("Manual 2 to Manual 2 16'"));

    press(upperDivisional);
    EXPECT_TRUE(isOn({lower, upper}) && !isOn({upper, upper, AddedCoupler::sub}));
    press(otherGeneral);
    EXPECT_FALSE(isOn({lower, upper}));
    press(general);
    EXPECT_TRUE(isOn({lower, upper}) && isOn({upper, upper, AddedCoupler::sub}));
    registration.cancel();
    EXPECT_FALSE(isOn({lower, upper}));
}

TEST_F(AddedControls, DivisionalsLeaveThemAloneWhereTheyLeaveTheSetsAlone) {
    TestOrgan organ = tellingOrgan();
    organ.set("Organ", "DivisionalsStoreIntermanualCouplers=N");
    organ.set("Manual001", "NumberOfDivisionals=1|Divisional001=1");
    organ.set("Divisional001", "NumberOfStops=1|Stop001=1");
    Rig own(organ.load());
    couple(couple(own, {lower, upper}), {lower, lower});
    const auto& pistons = own.console->organ.pistons;
    own.console->registration.press(
        static_cast<int>(std::ranges::find(pistons, lower, &Piston::manual) - pistons.begin()));
    EXPECT_THAT(own.down(60).sounding(), ElementsAre(200, 1800));
}

TEST_F(AddedControls, AKeyboardTakesItsHeldNotesToAnotherDivisionAndBack) {
    const MidiTarget next = console.handles.pistonFor({lower, none});
    rig.down(60).down(61, upper);
    press(next);
    EXPECT_THAT(rig.sounding(), ElementsAre(1800, 1900));
    EXPECT_THAT(unusualTransfers(console), ElementsAre("Manual 1 plays Manual 2"));
    EXPECT_TRUE(console.handles.isLit(next) &&
                console.handles.isLit(console.handles.pistonFor({lower, upper})));
    EXPECT_THAT(rig.down(61).up(61, upper).sounding(), ElementsAre(1800, 1900));
    press(next); // and not on to the pedal division
    EXPECT_THAT(rig.sounding(), ElementsAre(200, 300));
    press(console.handles.pistonFor({lower, pedals}));
    EXPECT_THAT(rig.sounding(), ElementsAre(500));
    EXPECT_THAT(rig.up(60).up(61).sounding(), IsEmpty());
}

TEST_F(AddedControls, ATransferPlaysAFloatingDivisionAndSoDoesItsRecording) {
    TestHauptwerk set;
    set.add("Division", "a=2|b=Echo").addStop(1, 1, "Flute", 400).addStop(2, 2, "Fife", 1000);
    Rig floating(set.load());
    for (const Drawstop& stop : floating.console->organ.drawstops)
        floating.console->registration.draw(stop.control, true);
    floating.console->registration.transfer({lower, upper});
    EXPECT_THAT(floating.down(60).sounding(), ElementsAre(1000));
    EXPECT_THAT(floating.up(60).sounding(), IsEmpty());
    floating.send(MidiMessage::move(MidiMessage::keyMove, upper * midiNotes + 60, 127));
    EXPECT_THAT(floating.sounding(), ElementsAre(1000));
}

TEST_F(AddedControls, TheSwellPedalGoesWithItsKeyboard) {
    TestOrgan organ = tellingOrgan();
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=10");
    organ.add("WindchestGroup", "Name=Open");
    for (const char* stop : {"Stop001", "Stop003"})
        organ.set(stop, "WindchestGroup=2");
    Rig enclosed(organ.load());
    Registration& own = enclosed.console->registration;
    enclosed.send(control(11, 0, lower));
    EXPECT_EQ(own.swell(0), 1);
    own.transfer({lower, upper});
    enclosed.send(control(11, 0, lower));
    EXPECT_EQ(own.swell(0), 0);
}

TEST_F(AddedControls, OnlyAFrameThatWasToldToStoresTheKeyboards) {
    const MidiTarget next{MidiTarget::Kind::button, Setter::next};
    registration.transfer({lower, upper});
    store(next);
    console.setter.press(Setter::keyboards);
    store(next);
    registration.transfer({lower, lower});
    store(next);
    const nlohmann::json json = saved();
    ConsoleState().restore(console);
    ConsoleState::fromJson(json).restore(console);
    for (const auto& [frame, division] :
         {std::pair(1, lower), {2, upper}, {1, upper}, {3, lower}, {2, upper}}) {
        console.setter.goToFrame(frame);
        EXPECT_EQ(registration.divisionOf(lower), division) << frame;
    }
    console.setter.press(Setter::scope);
    store(general);
    registration.transfer({lower, pedals});
    press(general);
    registration.cancel();
    EXPECT_EQ(registration.divisionOf(lower), pedals);
}

TEST_F(AddedControls, NoOrderOfKeysCouplersAndTransfersLeavesANoteStuck) {
    Random random(29);
    std::set<std::pair<int, int>> held;
    int mostVoices = 0;
    for (int step = 0; step < 1500; ++step) {
        const int keyboard = random.below(3), division = random.below(3), note = 56 + random.below(8);
        if (const int move = random.below(4); move == 0)
            registration.transfer({keyboard, division});
        else if (move == 1)
            couple(rig, {keyboard, division, static_cast<AddedCoupler::Kind>(random.below(5))},
                   step % 2 == 0);
        else if (held.erase({note, keyboard}) > 0)
            rig.up(note, keyboard);
        else
            rig.down(held.emplace(note, keyboard).first->first, keyboard);
        rig.run(random.below(40));
        mostVoices = std::max(mostVoices, rig.engine.voices());
    }
    for (const auto& [note, keyboard] : held)
        rig.up(note, keyboard);
    rig.ringOut();
    EXPECT_GT(mostVoices, 10);
    EXPECT_EQ(rig.engine.voices(), 0);
}

} // namespace pallet::test
