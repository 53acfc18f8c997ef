#include "player/Stepper.h"
#include "player/PlayerTest.h"
#include "player/Readouts.h"

#include <random>

namespace pallet::test {

class PlayersStepper : public WithPlayer {
protected:
    PlayersStepper() { begin(); }

    void begin() {
        stepper.reset();
        start(alone);
        stepper.emplace(player->console(), player->work());
    }

    LiveConsole& console() { return *stepper->console; }

    /// Frame 0 has the Flute, 1 the Fife, and 2 both.
    void storeThree() {
        for (int number = 0; number < 3; ++number) {
            for (int stop = 0; stop < 2; ++stop)
                console().registration.draw(stop, ((number + 1) >> stop & 1) != 0);
            console().registration.setSetting(true);
            console().setter.press(number == 0 ? Setter::current : Setter::next);
            stepper->rename(number, std::array{"Prelude", " Hymn 2, <last> \"verse\" ", "Toccata"}[number]);
        }
    }

    /// "name=stops" for the first frames.
    std::vector<std::string> frames(int count = 4) {
        std::vector<std::string> lines;
        for (int number = 0; number < count; ++number) {
            std::string line = stepper->frame(number).name.substr(0, 4) + "=";
            for (const DrawnStops& drawn : stepper->drawnBy(console().registration.slots.frame(number)))
                line += drawn.stops;
            lines.push_back(line);
        }
        return lines;
    }

    std::optional<Stepper> stepper;
};

TEST_F(PlayersStepper, FramesAreNamedAndListedAndComeBackAfterARestart) {
    storeThree();
    stepper->rename(5, "Not stored yet");
    ASSERT_TRUE(player->writeNow());
    begin();
    EXPECT_THAT(frames(), ElementsAre("Prel=Flute", "Hymn=Fife", "Tocc=FluteFife", "="));
    EXPECT_EQ(stepper->frame(1), (Stepper::Frame{1, "Hymn 2, <last> \"verse\"", true}));
    EXPECT_EQ(stepper->frame(5), (Stepper::Frame{5, "Not stored yet", false}));
    EXPECT_EQ(stepper->length(), 16);
    EXPECT_THAT(stepper->drawnBy(console().registration.slots.frame(1)),
                ElementsAre(DrawnStops{"Manual 2", "Fife"}));
}

TEST_F(PlayersStepper, ANameOutlastsANewSetAndGoesWithADawProjectAndANamedFile) {
    storeThree();
    console().registration.draw(1, false);
    stepper->store(1);
    player->combinationFiles().save(console(), "Sunday");
    const std::string state = player->save();
    stepper->erase(1);
    ASSERT_TRUE(player->combinationFiles().load(console(), "Sunday"));
    EXPECT_EQ(frames()[1], "Hymn=Flute");
    Player project(inHost);
    project.restore(state);
    awaitLoad(project);
    EXPECT_EQ(Stepper(project.console(), project.work()).frame(2).name, "Toccata");
}

TEST_F(PlayersStepper, EditsKeepThePlaceMoveNoStopAndAreUndoneOneByOne) {
    storeThree();
    std::vector<std::vector<std::string>> states{frames()};
    std::vector places{2};
    const auto expect = [&](const std::vector<std::string>& wanted, int present) {
        EXPECT_EQ(states.emplace_back(frames()), wanted);
        EXPECT_EQ(stepper->present().number, places.emplace_back(present));
        EXPECT_TRUE(console().registration.isDrawn(0) && console().registration.isDrawn(1));
    };
    stepper->insertEmpty(1);
    expect({"Prel=Flute", "=", "Hymn=Fife", "Tocc=FluteFife"}, 3);
    stepper->move(3, 0);
    expect({"Tocc=FluteFife", "Prel=Flute", "=", "Hymn=Fife"}, 0);
    stepper->erase(2);
    expect({"Tocc=FluteFife", "Prel=Flute", "Hymn=Fife", "="}, 0);
    stepper->copyToNext(1);
    expect({"Tocc=FluteFife", "Prel=Flute", "Prel=Flute", "Hymn=Fife"}, 0);
    for (states.pop_back(); !states.empty(); states.pop_back()) {
        player->work().undo(subjects::combinations);
        EXPECT_EQ(frames(), states.back());
        EXPECT_EQ(stepper->present().number, places[states.size() - 1]);
    }
    console().setter.goToFrame(1);
    player->work().redo(subjects::combinations);
    EXPECT_THAT(stepper->present().name, HasSubstr("Hymn"));
    console().setter.press(Setter::next);
    player->work().undo(subjects::combinations);
    EXPECT_EQ(stepper->present().name, "Toccata");
}

TEST_F(PlayersStepper, NextSkipsNothingWhenThePresentFrameIsDeleted) {
    storeThree();
    for (int number = 0; number < 2; ++number) {
        const Stepper::Frame following = stepper->frame(number + 1);
        console().setter.goToFrame(number);
        stepper->erase(number);
        EXPECT_EQ(stepper->next().name, following.name);
        EXPECT_EQ(stepper->length(), 12);
        player->work().undo(subjects::combinations);
        EXPECT_EQ(stepper->present().number, number);
    }
}

TEST_F(PlayersStepper, AFrameWithAScopeSaysThatItLeavesStopsAlone) {
    console().registration.draw(1, false);
    console().setter.press(Setter::scope);
    stepper->store(0);
    EXPECT_THAT(stepper->drawnBy(console().registration.slots.frame(0)),
                ElementsAre(DrawnStops{"Leaves alone", "1 stop"}, DrawnStops{"Manual 1", "Flute"}));
}

TEST_F(PlayersStepper, NoFrameIsPushedOffTheEnd) {
    storeThree();
    stepper->store(Slots::frames - 1);
    stepper->insertEmpty(0);
    stepper->copyToNext(0);
    EXPECT_FALSE(stepper->hasRoom());
    EXPECT_EQ(frames(1)[0], "Prel=Flute");
    EXPECT_TRUE(stepper->frame(Slots::frames - 1).stored);
}

TEST_F(PlayersStepper, TheListAndTheConsolesPistonsInAnyOrderLeaveWhatIsShownOnDisk) {
    storeThree();
    std::mt19937 random(26);
    for (int move = 0; move < 60; ++move) {
        const int number = static_cast<int>(random() % 6);
        console().setter.frame = number;
        switch (random() % 7) {
        case 0: stepper->rename(number, std::to_string(move)); break;
        case 1: stepper->move(number, static_cast<int>(random() % 6)); break;
        case 2: stepper->copyToNext(number); break;
        case 3: console().setter.press(Setter::insert); break;
        case 4: console().setter.press(Setter::erase); break;
        case 5: player->work().undo(subjects::combinations); break;
        default:
            console().registration.draw(static_cast<int>(random() % 2), random() % 2 == 0);
            stepper->store(number);
        }
    }
    const auto shown = frames(30);
    ASSERT_TRUE(player->writeNow());
    begin();
    EXPECT_EQ(frames(30), shown);
    EXPECT_LT(std::ranges::count(shown, "="), 28);
}

TEST_F(PlayersStepper, WhatTuttiAndTheCrescendoAddIsToldFromWhatIsDrawn) {
    Registration& registration = console().registration;
    Setter& setter = console().setter;
    const auto added = [&] { return std::array{registration.isAdded(0), registration.isAdded(1)}; };
    if (!setter.adds[0])
        setter.press(Setter::crescendoAdds);
    registration.setSetting(true);
    setter.pressSlot(registration.slots.step(0, 5));
    setter.moveCrescendo(0);
    registration.draw(1, false);
    EXPECT_THAT(added(), ElementsAre(false, false));
    setter.moveCrescendo(1);
    EXPECT_THAT(added(), ElementsAre(false, true));
    registration.cancel();
    setter.press(Setter::tutti);
    EXPECT_THAT(added(), ElementsAre(true, true));
    play(1, {keyDown(60, 0), keyDown(60, 1)});
    EXPECT_THAT(tonesHeld(), ElementsAre(400, 1000));
}

TEST_F(PlayersStepper, TheLastGeneralIsKnownUntilCancel) {
    Registration& registration = console().registration;
    console().handles.touch({MidiTarget::Kind::general, 7}, Handles::Touch::on);
    console().setter.press(Setter::next);
    EXPECT_EQ(registration.lastGeneral(), console().setter.generalSlot(7));
    registration.cancel();
    EXPECT_EQ(registration.lastGeneral(), none);
}

TEST(Readouts, OnlyWhatIsNotTheOrgansOwnTuningIsSaid) {
    EXPECT_THAT(unusualTuning({}), IsEmpty());
    Tuning tuning;
    tuning.transpose = -2;
    tuning.temperament = 2;
    tuning.pitchHz = 415.3;
    EXPECT_THAT(unusualTuning(tuning), ElementsAre("Transposed -2", temperaments()[2].name, "A = 415.3 Hz"));
}

} // namespace pallet::test
