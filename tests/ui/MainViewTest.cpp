#include "ui/WindowTest.h"

namespace pallet::test {

TEST_F(Window, TheFirstStartShowsTheBuiltInOrganWithAStopDrawn) {
    EXPECT_TRUE(dynamic_cast<juce::Button&>(named("Great/Principal 8'")).getToggleState());
    EXPECT_EQ(ui::splitPitch("Nasard 2 2/3'"), std::pair(juce::String("Nasard"), juce::String("2 2/3'")));
}

TEST_F(Window, StopsPistonsAndKeysWorkFromTheComputerKeyboard) {
    open(wholeOrgan().writeTo(scratch));
    const LiveConsole& console = *player.console();
    const auto drawn = [&] { return dynamic_cast<juce::Button&>(named("Manual 1/II/I")).getToggleState(); };
    for (const char* name : {"Manual 1/II/I", "Set", "General 2", "Cancel"})
        pressSpaceOn(name);
    EXPECT_FALSE(drawn());
    pressSpaceOn("General 2");
    EXPECT_TRUE(drawn());
    named("Manual 2 keyboard").keyPressed(juce::KeyPress('d'));
    EXPECT_GT(console.screenKeys[1][64], 0);
    view.reset();
    EXPECT_EQ(console.screenKeys[1][64], 0);
}

TEST_F(Window, AHundredAndFiftyStopsStayApartAndLargeEnoughForAFinger) {
    TestOrgan organ(4, true);
    for (int stop = 0; stop < 150; ++stop)
        organ.addToneStop(stop % 5, 2);
    open(organ.writeTo(scratch));
    for (const auto size : {juce::Point(1024, 600), {1120, 740}, {2560, 1400}}) {
        view->setSize(size.x, size.y);
        juce::RectangleList<int> taken;
        for (auto* button : partsOf<ui::ConsoleButton>(
                 *partsOf<juce::Viewport>(*partsOf<ui::StopJamb>(*view).at(0)).at(0))) {
            const auto area = placeOf(*button);
            EXPECT_TRUE(area.getWidth() >= 76 && area.getHeight() >= 36 && area.getRight() <= size.x &&
                        !taken.intersectsRectangle(area))
                << area.toString();
            taken.addWithoutMerging(area);
        }
        EXPECT_EQ(taken.getNumRectangles(), 150);
    }
}

TEST_F(Window, TheInspectorFollowsTheLastKeyAndSwitchesTheAlignment) {
    open(wholeOrgan().writeTo(scratch));
    prepare(processor);
    turnTo("More/Releases");
    playBlock(processor, ms(400), {{0, keyDown(62)}, {19'000, keyUp(62)}});
    runMessageLoop(200);
    view->refresh();
    EXPECT_THAT(named("Release plot").getDescription().toStdString(),
                AllOf(HasSubstr("Manual 1/Flute 8' D4"), HasSubstr("The last key-up")));
    pressSpaceOn("Alignment: Off");
    EXPECT_EQ(player.settings().performance.alignment, Alignment::off);
    EXPECT_THAT(named("Release plot").getDescription().toStdString(), HasSubstr(": 0.00 ms after the cue"));
}

TEST_F(Window, SlidersStandApartFromPedalsAndAnIdleSwitchIsNotShown) {
    TestOrgan organ;
    organ.add("Enclosure", "Name=Front|AmpMinimumLevel=0");
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=30");
    organ.addKnob("Valve");
    organ.addToneStop(1, 2, "Displayed=Y");
    open(organ.writeTo(scratch));
    EXPECT_LE(named("Level: Front").getRight(), named("Swell pedal: Box").getX());
    EXPECT_THROW(named("Valve"), Error);
    player.console()->midi.setSwellBox(0, true);
    view->refresh();
    EXPECT_EQ(named("Swell pedal: Front").getX(), named("Swell pedal: Box").getX());
}

TEST_F(Window, AFaultIsShownAndWarningsAreListed) {
    open(scratch.path("gone.organ"));
    EXPECT_THAT(partsOf<juce::Label>(*partsOf<ui::Banner>(*view).at(0)).at(0)->getText().toStdString(),
                HasSubstr("gone.organ: cannot be found"));
    TestOrgan organ;
    organ.addToneStop(1, 2, "Pipe002=lost.wav");
    open(organ.writeTo(scratch));
    pressSpaceOn("More");
    pressSpaceOn("Warnings (1)");
    EXPECT_THAT(dynamic_cast<juce::TextEditor&>(named("Warnings")).getText().toStdString(),
                HasSubstr("lost.wav"));
}

TEST_F(Window, AHundredStopsAreInSightAndCanBeReadWholeAndFoundByTyping) {
    view->setSize(1280, 800);
    open(largeConsole().writeTo(scratch));
    auto& jamb = *partsOf<juce::Viewport>(*partsOf<ui::StopJamb>(*view).at(0)).at(0);
    const auto stops = partsOf<ui::ConsoleButton>(jamb);
    EXPECT_EQ(stops.size(), 120U);
    for (auto* stop : stops) {
        EXPECT_TRUE(jamb.getLocalBounds().contains(jamb.getLocalArea(stop, stop->getLocalBounds())))
            << stop->getTitle();
        EXPECT_TRUE(stop->isLegibleAt({stop->getWidth(), stop->getHeight()})) << stop->getTitle();
    }
    for (const char letter : std::string_view("swvox"))
        letter == 'v' ? dynamic_cast<juce::TextEditor&>(named("Find a stop")).insertTextAtCaret(" v")
                      : void(view->keyPressed({letter, {}, static_cast<juce::juce_wchar>(letter)}));
    runMessageLoop(40);
    EXPECT_EQ(std::ranges::count(stops, 1.0f, &juce::Component::getAlpha), 1);
    auto& vox = dynamic_cast<juce::Button&>(named("Swell/Stop Sw. Vox Humana 8'"));
    const bool wasDrawn = vox.getToggleState();
    named("Find a stop").keyPressed(juce::KeyPress(juce::KeyPress::returnKey));
    runMessageLoop(40);
    EXPECT_NE(vox.getToggleState(), wasDrawn);

    view->window.scalePercent = 100;
    view->setSize(1900, 1200);
    EXPECT_EQ(partsOf<ui::KeyboardView>(*view).size(), 5U);
    pressSpaceOn("Helper manuals");
    EXPECT_EQ(partsOf<ui::KeyboardView>(*view).size(), 7U);
    for (const char* fold : {"Helper manuals", "Keyboards", "Sliders"})
        pressSpaceOn(fold);
    EXPECT_THAT(partsOf<ui::KeyboardView>(*view), IsEmpty());
    EXPECT_TRUE(std::ranges::all_of(partsOf<ui::EnclosureView>(*view), &ui::EnclosureView::isPedal));
}

TEST_F(Window, TheSettingsPageHasAControlForEachRowThatWorksBothWays) {
    open(wholeOrgan().writeTo(scratch));
    turnTo("More/Settings");
    auto& pitch = dynamic_cast<juce::Slider&>(named("Pitch of A"));
    auto& voices = dynamic_cast<juce::ComboBox&>(named("Voice limit"));
    pitch.setValue(415.3);
    dynamic_cast<juce::Slider&>(named("Amount")).setValue(25);
    voices.setSelectedItemIndex(0, juce::sendNotificationSync);
    for (const char* tick : {"The sustain pedal holds keys", "Use the set's own release crossfades",
                             "Cut the tails of short notes short", "Send each division to its own output"})
        dynamic_cast<juce::Button&>(named(tick)).setToggleState(true, juce::sendNotificationSync);
    EXPECT_EQ(player.settings(), (Settings{.performance = {.tuning = {.pitchHz = 415.3},
                                                           .sustain = true,
                                                           .fades = Fades::set,
                                                           .tails = Tails::shortened},
                                           .reverb = 0.25,
                                           .voiceLimit = 256,
                                           .divisionOutputs = true}));

    turnTo("Loading");
    dynamic_cast<juce::ComboBox&>(named("Memory")).setSelectedItemIndex(1, juce::sendNotificationSync);
    dynamic_cast<juce::Slider&>(named("Limit")).setValue(1.5);
    EXPECT_EQ(player.status().options, LoadOptions());
    pressSpaceOn("Load again with these choices");
    awaitLoad(player);
    EXPECT_EQ(player.status().options, (LoadOptions{MemoryMode::compact, 1'500'000'000}));

    restore(processor, stateOpening("builtin", R"("voiceLimit": 300, )"));
    turnTo("Settings");
    EXPECT_EQ(voices.getText() + ", " + pitch.getTextFromValue(pitch.getValue()), "300, 440.0 Hz");
}

/// Notes what is to be painted again.
struct RepaintSpy final : juce::CachedComponentImage {
    explicit RepaintSpy(juce::RectangleList<int>& list) : dirty(list) {}
    void paint(juce::Graphics& /*g*/) override {}
    void releaseResources() override {}
    bool invalidateAll() override { return invalidate({10'000, 10'000}); }
    bool invalidate(const juce::Rectangle<int>& area) override {
        dirty.add(area);
        return false;
    }
    juce::RectangleList<int>& dirty;
};

TEST_F(Window, ASetOpensOnItsPanelWhoseControlsWorkAndRepaintOnlyThemselves) {
    open(demoPackage());
    runMessageLoop(500); // for the pictures
    auto& panel = *partsOf<ui::PanelView>(*view).at(0);
    const LiveConsole& console = *player.console();
    const Drawstop& stop = *std::ranges::find_if(console.organ.drawstops, &Drawstop::speaks);
    for (auto* control : partsOf<juce::Component>(panel))
        EXPECT_TRUE(dynamic_cast<juce::Label*>(control) != nullptr ||
                    (control->getTitle().isNotEmpty() &&
                     (control->getWantsKeyboardFocus() || !control->isEnabled())));
    auto& knob = named(stop.label);
    EXPECT_EQ(panel.getComponentAt(knob.getBounds().getCentre()), &knob);
    EXPECT_EQ(panel.getComponentAt(knob.getPosition()), &panel);
    for (const char* name : {stop.label.c_str(), "Set", "Banked general 10", "Cancel"})
        pressSpaceOn(name);
    EXPECT_FALSE(console.registration.isDrawn(stop.control));
    pressSpaceOn("Banked general 10");
    EXPECT_TRUE(dynamic_cast<juce::Button&>(knob).getToggleState());
    player.console()->registration.cancel();
    pressSpaceOn(std::ranges::find_if(console.organ.drawstops.rbegin(), console.organ.drawstops.rend(),
                                      &Drawstop::speaks)
                     ->label);

    juce::RectangleList<int> dirty;
    panel.setCachedComponentImage(new RepaintSpy(dirty));
    dirty.clear();
    player.console()->registration.draw(stop.control, true);
    panel.refresh();
    EXPECT_TRUE(dirty.getBounds().contains(knob.getBounds()));
    EXPECT_TRUE(knob.getBounds().expanded(20).contains(dirty.getBounds())) << dirty.getBounds().toString();
    panel.setCachedComponentImage(nullptr);
}

TEST_F(Window, APanelPaintsItsPicturesTiledAndMaskedAtAnyScale) {
    TestOrgan organ;
    organ.set("Organ",
              "DispScreenSizeHoriz=200|DispScreenSizeVert=100|NumberOfImages=3|NumberOfSetterElements=1");
    organ.addToneStop(1, 2, "Displayed=Y|PositionX=130|PositionY=0");
    organ.files["red.bmp"] =
        bmpFile(20, 20, 24, [](int x, int /*y*/) { return x < 10 ? 0xff0000U : 0x0000ffU; });
    organ.files["green.bmp"] = bmpFile(20, 20, 24, [](int /*x*/, int /*y*/) { return 0x00ff00U; });
    organ.files["mask.bmp"] = bmpFile(20, 20, 1, [](int /*x*/, int y) { return y < 10 ? 1U : 0U; });
    organ.files["cut.png"] = "\x89PNG\r\n\x1a\n" + big(13, 4) + "IHDR" + big(9, 4) + big(9, 4) +
                             big(0x0802, 2) + std::string(7, '\0') + big(99, 4) + "IDAT";
    organ.set("Image001", "Image=red.bmp|Width=100|Height=60|TileOffsetX=10");
    organ.set("Image002", "Image=green.bmp|Mask=mask.bmp|PositionX=40");
    organ.set("Image003", "Image=cut.png|PositionY=80");
    organ.set("SetterElement001", "Type=TransposeUp|PositionX=130|PositionY=30");
    open(organ.writeTo(scratch));
    waitUntil("a notice of the damaged picture", [&] { return !player.warnings().empty(); });
    EXPECT_THAT(player.warnings(), ElementsAre(HasSubstr("cut.png: is a damaged picture")));
    view->refresh();
    auto& panel = *partsOf<ui::PanelView>(*view).at(0);
    panel.setSize(200, 100);
    for (const int tenths : {4, 10, 35}) {
        const auto image =
            panel.createComponentSnapshot(panel.getLocalBounds(), true, static_cast<float>(tenths) / 10);
        const auto at = [&](int x, int y) {
            return image.getPixelAt(x * tenths / 10, y * tenths / 10).getARGB() & 0xffffffU;
        };
        EXPECT_THAT((std::array{at(5, 5), at(15, 45), at(45, 5), at(45, 15), at(95, 5)}),
                    ElementsAre(0xff, 0xff0000, 0xff, 0xff00, 0xff0000))
            << tenths;
    }
    pressSpaceOn("Transpose up");
    EXPECT_EQ(player.settings().performance.tuning.transpose, 1);
}

TEST_F(Window, TheChoiceOfConsoleAndAPanelsOwnWindowAreKeptForEachOrgan) {
    open(demoPackage());
    pressSpaceOn("Pallet's console");
    EXPECT_THAT(partsOf<ui::PanelView>(*view), IsEmpty());
    view.reset();
    const auto instrument = player.console()->instrument;
    Screens screens = player.screens(*instrument);
    screens.windows[1] = {20, 30, 300, 160};
    player.keepScreens(*instrument, screens);
    view = std::make_unique<ui::MainView>(player);
    view->allowWindows();
    view->refresh();
    EXPECT_THAT(partsOf<ui::PanelView>(*view), IsEmpty());
    auto* window = juce::Desktop::getInstance().getComponent(0);
    ASSERT_NE(window, nullptr);
    EXPECT_EQ(window->getName(), "Noises");
    runMessageLoop(700); // for it to settle
    window->setSize(450, 240);
    auto& shoeOrKnob = *partsOf<ui::PanelView>(*window).at(0)->getChildComponent(0);
    waitUntil("the keyboard", [&] {
        shoeOrKnob.grabKeyboardFocus();
        runMessageLoop(60);
        return window->hasKeyboardFocus(true);
    });
    window->getPeer()->handleKeyPress(juce::KeyPress(juce::KeyPress::downKey));
    EXPECT_EQ(player.console()->setter.frame, 1);
    view->refresh();
    open(wholeOrgan().writeTo(scratch));
    EXPECT_EQ(juce::Desktop::getInstance().getNumComponents(), 0);
    EXPECT_EQ(player.screens(*instrument).windows.at(1).width, 450);
}

TEST_F(Window, TheVoicingPageFollowsTheKeyEvensARankUndoesAndIsSaved) {
    TestOrgan organ;
    organ.addToneStop(1, 9, "Name=Flute|Pipe004Gain=-4");
    open(organ.writeTo(scratch));
    prepare(processor);
    pressSpaceOn("Voicing");
    playBlock(processor, ms(50), {{0, keyDown(62)}});
    view->refresh();
    const Voicer& voicer = player.console()->voicer;
    named("A bar for each pipe").keyPressed(juce::KeyPress(juce::KeyPress::upKey));
    EXPECT_NEAR(dbFromGain(voicer.of(2).gain), 0.1, 0.001);
    pressSpaceOn("Even this rank");
    EXPECT_EQ(voicer.of(3).gain, 1);
    pressSpaceOn("Apply these trims");
    EXPECT_NEAR(dbFromGain(voicer.of(3).gain), 4, 0.1);
    Processor other;
    restore(other, stateOf(processor));
    awaitLoad(other.player);
    EXPECT_EQ(other.player.console()->voicer.get(), voicer.get());
    pressSpaceOn("Undo");
    EXPECT_EQ(voicer.of(3).gain, 1);
    EXPECT_GT(voicer.of(2).gain, 1);
    pressSpaceOn("Speakers and wind");
    pressSpaceOn("Add a route");
    dynamic_cast<juce::ComboBox&>(named("Route 1: pair")).setSelectedId(3, juce::sendNotificationSync);
    EXPECT_EQ(voicer.of(0).pair, 3);
    Channels channels(6, Signal(ms(100)));
    std::array<float*, 6> pointers{};
    std::ranges::transform(channels, pointers.begin(), [](Signal& channel) { return channel.data(); });
    waitUntil("a new engine to take the key over", [&] {
        player.process(pointers, ms(100));
        return rmsDb(channels[4]) >= -40 && rmsDb(channels[0]) <= -200;
    });
    EXPECT_NEAR(partialDb(channels[4], 600), -27, 1);
}

TEST_F(Window, TheHistoryListsChangesAndGoesBackToOne) {
    open(wholeOrgan().writeTo(scratch));
    const Registration& registration = player.console()->registration;
    for (const char* name : {"Set", "General 1", "Set", "General 2"})
        pressSpaceOn(name);
    ASSERT_TRUE(player.writeNow());
    turnTo("More/History");
    auto& list = dynamic_cast<juce::ListBox&>(named("Earlier states"));
    ASSERT_EQ(list.getModel()->getNumRows(), 2);
    EXPECT_THAT(list.getModel()->getNameForRow(1).toStdString(),
                testing::ContainsRegex("^20.*:.., Set general 1$"));
    list.selectRow(1);
    pressSpaceOn("Go back to before this");
    EXPECT_FALSE(registration.isPlayersOwn(0) || registration.isPlayersOwn(1));
    EXPECT_EQ(dynamic_cast<juce::Button&>(named("Undo")).getButtonText(),
              "Undo: Back to before \"Set general 1\"");
    pressSpaceOn("Undo");
    EXPECT_TRUE(registration.isPlayersOwn(0) && registration.isPlayersOwn(1));
}

} // namespace pallet::test
