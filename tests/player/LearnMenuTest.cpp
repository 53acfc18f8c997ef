#include "player/LearnMenu.h"
#include "support/Test.h"

namespace pallet::test {

class LearnMenus : public testing::Test {
protected:
    using Kind = MidiTarget::Kind;

    /// The item that is reached by labels which start so.
    MenuItem item(MidiTarget target, const std::vector<std::string>& labels) {
        MenuItem found{.items = learnMenu(rig.console, target)};
        for (const std::string& label : labels) {
            const auto next = std::ranges::find_if(
                found.items, [&](const MenuItem& each) { return each.label.starts_with(label); });
            if (next == found.items.end())
                throw Error(label, "is not on the menu");
            found = MenuItem(*next);
        }
        return found;
    }

    Rig rig{wholeOrgan().load()};
    MidiMap& midi = rig.console->midi;
};

TEST_F(LearnMenus, EachWayOfLearningBeginsItsLesson) {
    const MidiTarget manual{Kind::keyboard, 1};
    item(manual, {"Learn a range"}).act();
    EXPECT_EQ(midi.watch.task().lesson, Lesson::keyRange);
    item({Kind::swell, 0}, {"Learn another"}).act();
    EXPECT_TRUE(midi.watch.task().lesson == Lesson::shoe && midi.watch.task().adds);
    item({Kind::cancel}, {"Learn"}).act();
    EXPECT_EQ(midi.learning(), MidiTarget{Kind::cancel});
    EXPECT_THAT(learnMenu(rig.console, {}), IsEmpty());
}

TEST_F(LearnMenus, AKeyboardTakesChannelsAndGoesBackToItsOwn) {
    const MidiTarget manual{Kind::keyboard, 1};
    EXPECT_TRUE(item(manual, {"MIDI channels", "Channel 2"}).ticked);
    EXPECT_FALSE(item(manual, {"Back to"}).enabled);
    item(manual, {"MIDI channels", "Channel 16"}).act();
    item(manual, {"MIDI channels", "Channel 2"}).act();
    EXPECT_EQ(midi.channelsOf(1), 1 << 15);
    item(manual, {"Back to"}).act();
    EXPECT_EQ(midi.channelsOf(1), 1 << 1);
}

TEST_F(LearnMenus, AKeyboardsBindingIsShiftedAndFreedOfItsDevice) {
    const MidiTarget manual{Kind::keyboard, 0};
    midi.bind(manual, {{Sender::note, 4, 0, Rule::keys, 1, 127, "Keys"}});
    for (const char* change :
         {"Shift an octave down", "Shift a semitone up", "Without velocity", "Any device"})
        item(manual, {"From", change}).act();
    EXPECT_TRUE(item(manual, {"From", "Without velocity"}).ticked);
    rig.down(71, 4, 1).run(1);
    EXPECT_EQ(rig.console->keyLights[0][60 - 36], Console::KeyLight::held);
}

TEST_F(LearnMenus, AStopIsMadeAToggleGivenItsLampAndForgotten) {
    const MidiTarget stop{Kind::control, 0};
    const MidiBinding second{Sender::controller, 0, 21};
    midi.bind(stop, {{Sender::note, 0, 20}, second});
    EXPECT_THROW(item(stop, {"From note", "Ignore a bounce"}), Error);
    item(stop, {"From note", "Toggle"}).act();
    item(stop, {"From note", "Ignore a bounce"}).act();
    EXPECT_EQ(midi.bindingsOf(stop).at(0),
              (MidiBinding{Sender::note, 0, 20, Rule::toggleOnHigh, 0, 1, "", 100}));
    item(stop, {"From note", "Forget"}).act();
    EXPECT_THAT(midi.bindingsOf(stop), ElementsAre(second));
    item(stop, {"Send it back"}).act();
    EXPECT_THROW(item(stop, {"Send it back"}), Error);
    item(stop, {"To controller", "Forget"}).act();
    EXPECT_THAT(midi.bindingsOf(stop, MidiMap::out), IsEmpty());
}

TEST_F(LearnMenus, AShoeIsReversedOrMadeASliderAndALabelGoesToADisplay) {
    const MidiTarget shoe{Kind::swell, 0}, frame{Kind::label, Setter::frameLabel};
    midi.bind(shoe, {{Sender::controller, 0, 7, Rule::sweep, 0, 127}});
    item(shoe, {"From", "Reversed"}).act();
    rig.send(control(7, 127));
    EXPECT_EQ(rig.console->registration.swell(0), 0);
    item(shoe, {"A level slider"}).act();
    EXPECT_FALSE(midi.isSwellBox(0));
    EXPECT_THROW(item(frame, {"Learn"}), Error);
    item(frame, {"Show on an LCD for Hauptwerk", "Number 3"}).act();
    EXPECT_THAT(midi.bindingsOf(frame, MidiMap::out),
                ElementsAre(MidiBinding{Sender::lcdLowFirst, 0, 3, Rule::text, 1}));
}

} // namespace pallet::test
