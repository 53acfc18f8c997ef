#include "console/Naming.h"
#include "import/TemperamentFile.h"
#include "support/TestHauptwerk.h"
#include "ui/WindowTest.h"

namespace pallet::test {

/// Keys go through the window, as the desktop sends them.
class Playing : public AppWindow {
protected:
    Playing() {
        open(wholeOrgan().writeTo(scratch));
        window.setContentNonOwned(view.get(), true);
        window.setVisible(true);
        runMessageLoop(100);
    }
    ~Playing() override { window.clearContentComponent(); }

    void strike(const juce::KeyPress& key, int repeats = 1) {
        for (int repeat = 0; repeat < repeats; ++repeat)
            window.getPeer()->handleKeyPress(key);
        window.getPeer()->handleKeyUpOrDown(false);
        view->refresh();
    }
    void strike(int code, int repeats = 1) { strike(juce::KeyPress(code), repeats); }

    void focusOn(const juce::String& name) {
        waitUntil("the keyboard", [&] { // which the window takes back when the display first gives it to that
            named(name).grabKeyboardFocus();
            runMessageLoop(60);
            return named(name).hasKeyboardFocus(true);
        });
    }

    ui::RowList& list(const juce::String& name) { return dynamic_cast<ui::RowList&>(named(name)); }
    std::string row(const juce::String& name, int index) {
        return list(name).getModel()->getNameForRow(index).toStdString();
    }
    std::string said(const juce::String& name) { return named(name).getDescription().toStdString(); }
    int frame() { return player.console()->setter.frame; }

    /// Each has one more of these than the last.
    void storeFiveFrames() {
        pressSpaceOn("Cancel");
        for (const char* stop : stops) {
            pressSpaceOn(stop);
            pressSpaceOn("Set");
            pressSpaceOn(stop == stops.front() ? "Current" : "Next");
        }
    }

    static constexpr std::array stops{"Manual 1/Flute 8'", "Manual 2/Flute 8'", "Manual 1/II/I",
                                      "Manual 2/Octave", "Manual 1/Bass"};
    juce::DocumentWindow window{"Pallet", {}, 0};
};

TEST_F(Playing, FiveFramesAreStoredAndPlayedWithNoChangeOfPage) {
    storeFiveFrames();
    EXPECT_EQ(said("Current"), "Frame 004. Next: 005  empty");
    for (int number = 3; number >= 0; --number) {
        pressSpaceOn("Previous");
        for (int stop = 0; stop < countOf(stops); ++stop)
            EXPECT_EQ(dynamic_cast<juce::Button&>(named(stops[stop])).getToggleState(), stop <= number)
                << number;
    }
}

TEST_F(Playing, PedalsStepOnceForEachPressWhateverHasTheKeyboard) {
    juce::Component::unfocusAllComponents();
    for (const int code : {juce::KeyPress::pageDownKey, juce::KeyPress::rightKey, juce::KeyPress::downKey,
                           juce::KeyPress::downKey})
        strike(code, 5);
    EXPECT_EQ(frame(), 4);
    turnTo("Stepper");
    focusOn("Frames");
    for (const int code : {juce::KeyPress::pageUpKey, juce::KeyPress::upKey})
        strike(code);
    EXPECT_EQ(frame(), 2);
    focusOn("The frame's name");
    strike(juce::KeyPress::leftKey);
    EXPECT_EQ(frame(), 2);
    turnTo("More/Settings");
    focusOn("Transpose");
    strike(juce::KeyPress::rightKey);
    strike(juce::KeyPress::pageDownKey);
    EXPECT_EQ(frame(), 3);
    EXPECT_EQ(said("What is not as usual"), "Transposed +1");
}

TEST_F(Playing, ShortcutsWorkBeforeAnythingIsClicked) {
    juce::Component::unfocusAllComponents();
    strike(juce::KeyPress::F11Key);
    EXPECT_TRUE(view->window.wholeScreen);
    strike(juce::KeyPress::escapeKey);
    EXPECT_FALSE(view->window.wholeScreen);
    const fs::path programs = folderFromEnvironment("PATH");
    point("PATH", scratch.folder); // so that the dialog is JUCE's own, and not the desktop's
    strike({'o', juce::ModifierKeys::commandModifier, 0});
    point("PATH", programs);
    const auto* dialog = juce::Component::getCurrentlyModalComponent();
    EXPECT_EQ(dialog != nullptr ? dialog->getName() : "", "Open a sample set");
    view->window.wholeScreen = true;
    EXPECT_FALSE(view->keyPressed(juce::KeyPress(juce::KeyPress::escapeKey)));
    EXPECT_TRUE(view->window.wholeScreen);
}

TEST_F(Playing, ASearchEndsWhenTheKeyboardGoesElsewhere) {
    auto& search = dynamic_cast<juce::TextEditor&>(named("Find a stop"));
    waitUntil("a search that keeps the keyboard", [&] { // a busy display may yet take it back
        focusOn("Find a stop");
        search.insertTextAtCaret("octave");
        runMessageLoop(40);
        return search.hasKeyboardFocus(true);
    });
    EXPECT_LT(named(stops[0]).getAlpha(), 0.5f);
    focusOn("Next");
    EXPECT_EQ(named(stops[0]).getAlpha(), 1);
    EXPECT_TRUE(search.isEmpty());
}

TEST_F(Playing, TheBankTheCrescendoAndTuttiAreWorkedFromTheStrip) {
    pressSpaceOn("Cancel");
    pressSpaceOn("Tutti");
    EXPECT_EQ(said(stops[0]), "Added by Tutti or the crescendo");
    pressSpaceOn("Tutti");
    EXPECT_EQ(said(stops[0]), "");
    for (const char* name : {"Next bank", "Set", "Banked general 1", "Set", "Banked general 2"})
        pressSpaceOn(name);
    EXPECT_EQ(dynamic_cast<juce::Button&>(named("Bank")).getButtonText(), "Bank B");
    EXPECT_EQ(said("Banked general 1") + said("Banked general 2") + said("Banked general 3"),
              "StoredPressed lastEmpty");
    pressSpaceOn(stops[0]);
    turnTo("Pistons/Crescendo");
    for (const char* name : {"Set", "Crescendo step 9", "Crescendo step 1", "Cancel"})
        pressSpaceOn(name);
    dynamic_cast<juce::Slider&>(named("Crescendo pedal")).setValue(20);
    EXPECT_EQ(player.console()->setter.step, 20);
    turnTo("Console");
    EXPECT_TRUE(dynamic_cast<juce::Button&>(named(stops[0])).getToggleState() || !said(stops[0]).empty());
}

TEST_F(Playing, FramesAreNamedInTheListAndEditedOnlyOnRequest) {
    storeFiveFrames();
    turnTo("Stepper");
    EXPECT_THROW(named("Delete"), Error);
    list("Frames").selectRow(1);
    dynamic_cast<juce::TextEditor&>(named("The frame's name")).setText("Hymn 2, last verse");
    list("Frames").selectRow(2); // with no Return
    list("Frames").selectRow(1);
    EXPECT_EQ(frame(), 4);
    for (const char* name : {"Edit the list", "Move up", "Copy", "Insert", "Move down", "Delete"})
        pressSpaceOn(name);
    EXPECT_THAT(
        (std::array{row("Frames", 0), row("Frames", 1), row("Frames", 5), row("Frames", 6)}),
        ElementsAre("000 Hymn 2, last verse", "001 Hymn 2, last verse", "005, now", "006, empty, next"));
    list("Frames").selectRow(0);
    pressSpaceOn("Go to this frame");
    EXPECT_THAT(said("Current"), HasSubstr("Frame 000, Hymn 2, last verse"));
    turnTo("Console");
    turnTo("Stepper");
    EXPECT_THROW(named("Delete"), Error);
}

TEST_F(Playing, TheWheelScrollsTheSettingsAndChangesNone) {
    turnTo("More/Settings");
    const Settings before = player.settings();
    auto& page = *partsOf<ui::Scroller>(*view).at(0);
    page.setSize(page.getWidth(), 150);
    auto eventTime = juce::Time::getCurrentTime();
    for (juce::Component* part : page.content.getChildren())
        for (juce::Component* control : part->getChildren()) {
            eventTime += juce::RelativeTime(1);
            control->mouseWheelMove({juce::Desktop::getInstance().getMainMouseSource(),
                                     {},
                                     {},
                                     0,
                                     0,
                                     0,
                                     0,
                                     0,
                                     control,
                                     control,
                                     eventTime,
                                     {},
                                     eventTime,
                                     0,
                                     false},
                                    {0, -0.5f, false, false, false});
        }
    runMessageLoop(40);
    EXPECT_EQ(player.settings(), before);
    EXPECT_GT(page.getViewPositionY(), 0);
}

TEST_F(Playing, ASongIsChosenPlayedSoughtAndStoppedByPanic) {
    turnTo("Songs");
    const SongDeck& deck = player.transport()->songs;
    EXPECT_EQ(row("Songs at hand", 0), "The demo piece");
    list("Songs at hand").onClick(0, 0);
    view->refresh();
    dynamic_cast<juce::Slider&>(named("Position in the song")).setValue(10);
    dynamic_cast<juce::Slider&>(named("Tempo")).setValue(50);
    dynamic_cast<juce::ComboBox&>(named("Channel 1 plays"))
        .setSelectedItemIndex(3, juce::sendNotificationSync);
    view->refresh();
    pressSpaceOn("From here");
    pressSpaceOn("Play or pause");
    playFor(ms(1000));
    EXPECT_NEAR(deck.status().seconds, 10.5, 1e-3);
    EXPECT_EQ(deck.status().parts.at(0).manual, 1);
    EXPECT_EQ(deck.status().loop.value_or(SongDeck::Passage()).fromSeconds, 10);
    pressSpaceOn("Panic");
    EXPECT_EQ(dynamic_cast<juce::Button&>(named("Play or pause")).getButtonText(), "Play");
}

TEST_F(Playing, AnOrganIsOpenedFromTheLibraryAndADivisionLeftOut) {
    turnTo("Organs");
    dynamic_cast<juce::TextEditor&>(named("Find an organ")).setText("builtin");
    waitUntil("the library", [&] { return !player.library().isLooking(); });
    view->refresh();
    EXPECT_THAT(row("Library", 0), HasSubstr("2 manuals and pedal"));
    pressSpaceOn("Open this organ");
    awaitLoad(player);
    view->refresh();
    EXPECT_NO_THROW(named("Great/Principal 8'"));
    turnTo("More/Loading");
    list("Groups of ranks").onOpen(0);
    EXPECT_THAT(row("Groups of ranks", 0), HasSubstr("Division, 0 of"));
    list("The group's ranks").onOpen(0);
    EXPECT_THAT(row("Groups of ranks", 0), HasSubstr("Division, 1 of"));
    pressSpaceOn("Load again with these choices");
    awaitLoad(player);
    EXPECT_THAT(player.status().options.unloadedRanks, testing::Not(IsEmpty()));
    turnTo("Console");
    EXPECT_THAT(said("Great/Octave 4'"), HasSubstr("Silent"));
    EXPECT_EQ(said("Great/Principal 8'"), "");
}

TEST_F(Playing, TheSetUpSaysThatThereIsNoDeviceAndABindingIsEditedInTheTable) {
    turnTo("More/Console set-up");
    EXPECT_THAT(dynamic_cast<juce::Label&>(named("MIDI inputs")).getText().toStdString(),
                HasSubstr("No MIDI input"));
    for (const char* name : {"Set up the console", "I have none", "Back"})
        pressSpaceOn(name);
    EXPECT_THAT(dynamic_cast<juce::Label&>(named("The set-up's question")).getText().toStdString(),
                HasSubstr("lowest keyboard"));
    pressSpaceOn("Finish");
    MidiMap& midi = player.console()->midi;
    const MidiTarget cancel{MidiTarget::Kind::cancel};
    midi.bind(cancel, {{Sender::note, 4, 36}, {Sender::note, 4, 50}});
    turnTo("Bindings");
    list("Every binding").selectRow(4);
    dynamic_cast<juce::Slider&>(named("Number")).setValue(38);
    view->refresh();
    dynamic_cast<juce::Slider&>(named("Channel")).setValue(0);
    EXPECT_EQ(midi.bindingsOf(cancel).at(0), (MidiBinding{Sender::note, MidiBinding::anyChannel, 38}));
    pressSpaceOn("Forget");
    pressSpaceOn("Forget");
    EXPECT_THAT(midi.bindingsOf(cancel), ElementsAre(MidiBinding{Sender::note, 4, 50}));
}

TEST_F(Playing, WhatTheVoicerHoldsOrSolosEndsWithThePage) {
    const Audition& audition = player.console()->audition;
    for (const char* name : {"Voicing", "Hold the note", "Solo the rank"})
        pressSpaceOn(name);
    const int first = audition.heldPipe;
    named("A bar for each pipe").keyPressed(juce::KeyPress(juce::KeyPress::rightKey));
    EXPECT_EQ(audition.heldPipe, first + 1);
    EXPECT_NE(audition.soloRank, none);
    turnTo("Console");
    EXPECT_TRUE(audition.heldPipe == none && audition.soloRank == none);
}

TEST_F(AppWindow, AHauptwerkSetsButtonSpringsBackAndItsMixersPistonSitsWithTheSliders) {
    open(richHauptwerk().writeTo(scratch));
    pressSpaceOn("Pallet's console");
    const auto console = player.console();
    const int gong = controlsNamed(console->organ, "Gong").at(0);
    dynamic_cast<juce::Button&>(named("Gong")).onClick();
    EXPECT_TRUE(console->registration.isOn(gong));
    for (int wait = 0; wait < 100 && console->registration.isOn(gong); ++wait)
        runMessageLoop(50);
    EXPECT_FALSE(console->registration.isOn(gong));
    EXPECT_GT(placeOf(named("Recall")).getY(), placeOf(named("Level: Front level")).getY());
    pressSpaceOn("Recall");
    EXPECT_EQ(console->registration.swell(enclosuresNamed(console->organ, "Front level").at(0)), 1);
}

TEST_F(AppWindow, AnotherLayoutsPicturesAreDecodedOnlyOnceItIsShown) {
    Panels panels = richHauptwerk().open().panels;
    const auto last = static_cast<int>(
        std::ranges::find_if(panels.pictures,
                             [](const Picture& own) { return own.file.ends_with("needle2.bmp"); }) -
        panels.pictures.begin());
    panels.usualPictures = last;
    ui::PictureShelf shelf(panels, [](const std::string& fault) { ADD_FAILURE() << fault; });
    const auto isDecoded = [&] {
        while (shelf.loading())
            shelf.collect();
        return shelf.image(last, 1).isValid();
    };
    EXPECT_FALSE(isDecoded());
    shelf.prepareFor(panels.panels.back());
    EXPECT_TRUE(isDecoded());
}

TEST_F(AppWindow, AnAddedCouplerStandsAmongTheStopsOnceItIsTicked) {
    open(tellingOrgan().writeTo(scratch));
    const std::string name = "Manual 2 to Manual 1 4'";
    const auto coupler = [&]() -> juce::Component& { return named(name + " (added)"); };
    EXPECT_THAT(errorOf(coupler), HasSubstr("not on screen"));
    turnTo("Pistons/Couplers");
    dynamic_cast<juce::Button&>(named("Show " + name)).setToggleState(true, juce::sendNotificationSync);
    turnTo("Console");
    pressSpaceOn(coupler().getTitle());
    EXPECT_TRUE(player.console()->registration.isOn(
        controlOf(player.console()->organ, AddedCoupler{0, 1, AddedCoupler::super})));
}

TEST_F(AppWindow, ItSaysWhichKeyboardPlaysAnotherDivision) {
    open(tellingOrgan().writeTo(scratch));
    turnTo("Pistons/Keyboards");
    pressSpaceOn("Manual 1 keyboard plays Manual 2");
    EXPECT_EQ(player.console()->registration.divisionOf(0), 1);
    EXPECT_EQ(named("What is not as usual").getDescription(), "Manual 1 plays Manual 2");
    player.console()->registration.draw(controlOf(player.console()->organ, AddedCoupler{1, 1}), true);
    turnTo("Couplers");
    EXPECT_TRUE(dynamic_cast<juce::Button&>(named("Manual 2 Unison Off (added)")).getToggleState());
}

TEST_F(AppWindow, AnOffsetOrADroppedFileChoosesThePlayersOwnTemperament) {
    turnTo("More/Temperament");
    auto& offset = dynamic_cast<juce::Slider&>(named("F sharp"));
    for (const char* typed : {"-7,5 cents", "abc"})
        offset.setValue(offset.getValueFromText(typed), juce::sendNotificationSync);
    EXPECT_EQ(player.settings().performance.tuning.offsetOf(66), -7.5);
    open(scratch.write("mine.SCL", writeTemperament({0, 0, 0, 0, 0, 0, 4}, "Mine")));
    EXPECT_NEAR(offset.getValue(), 4, 1e-9);
    EXPECT_EQ(named("What is not as usual").getDescription(), "Own temperament");
}

} // namespace pallet::test
