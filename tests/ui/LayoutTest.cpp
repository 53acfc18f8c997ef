#include "app/DevicesPage.h"
#include "app/RemotePage.h"
#include "ui/WindowTest.h"

namespace pallet::test {

class Layout : public AppWindow, public testing::WithParamInterface<std::tuple<bool, std::pair<int, int>>> {
protected:
    Layout() {
        const auto [isLarge, size] = GetParam();
        view->setSize(size.first, size.second);
        open(isLarge ? largeConsole().writeTo(scratch) : std::string(builtinName));
    }

    template <class... Kinds>
    static bool isOneOf(const juce::Component* part) {
        return (... || (dynamic_cast<const Kinds*>(part) != nullptr));
    }

    /// What a player reads or works, but not the pieces of those.
    static void gather(juce::Component& parent, std::vector<juce::Component*>& controls) {
        for (juce::Component* child : parent.getChildren())
            if (child->isVisible() &&
                isOneOf<juce::Button, juce::Slider, juce::ComboBox, juce::Label, juce::TextEditor,
                        juce::ListBox, ui::Keys, ui::PipeBars, ui::JoinPlot>(child))
                controls.push_back(child);
            else if (child->isVisible())
                gather(*child, controls);
    }

    /// The part of it that is not scrolled out of sight. Nothing else may cut it.
    juce::Rectangle<int> seenOf(juce::Component& control, const std::string& what) {
        auto area = placeOf(control);
        for (auto *part = &control, *parent = part->getParentComponent(); parent != nullptr;
             part = parent, parent = part->getParentComponent()) {
            const bool scrolls = isOneOf<juce::Viewport>(parent->getParentComponent());
            const auto room = placeOf(*parent);
            EXPECT_TRUE(area.isEmpty() ||
                        (scrolls ? room.getHorizontalRange().contains(area.getHorizontalRange())
                                 : room.contains(area)))
                << what << " is clipped";
            area = area.getIntersection(room);
        }
        return area;
    }

    static void expectWordsToFit(juce::Component& control, const std::string& what) {
        if (const auto* text = dynamic_cast<ui::Text*>(&control)) {
            const auto beside = partsOf<juce::Button>(*text->getParentComponent());
            EXPECT_TRUE(text->fits() || std::ranges::count(beside, "Read all", &juce::Button::getName) == 1)
                << what;
        } else if (const auto* stop = dynamic_cast<ui::ConsoleButton*>(&control)) {
            EXPECT_TRUE(stop->isLegibleAt({stop->getWidth(), stop->getHeight()})) << what;
        } else if (auto* button = dynamic_cast<ui::PushButton*>(&control);
                   button != nullptr && button->getTooltip().isEmpty()) {
            EXPECT_LE(button->naturalWidth() - 16, button->getWidth()) << what;
        }
    }

    void expectTidy(const std::string& page) {
        std::vector<juce::Component*> controls;
        gather(*view, controls);
        EXPECT_GT(controls.size(), 20U) << page;
        std::vector<std::pair<juce::Rectangle<int>, std::string>> taken;
        for (juce::Component* control : controls) {
            const auto* label = dynamic_cast<juce::Label*>(control);
            const std::string what =
                page + ": " + (label != nullptr ? label->getText() : nameOf(control)).toStdString();
            if (isOneOf<juce::Button, juce::Slider, juce::ComboBox>(control)) {
                EXPECT_TRUE(nameOf(control).isNotEmpty() &&
                            (control->getWantsKeyboardFocus() || !control->isEnabled()))
                    << what;
                EXPECT_TRUE(control->getWidth() >= 30 && control->getHeight() >= 24)
                    << what << " is too small";
            }
            expectWordsToFit(*control, what);
            const auto area = seenOf(*control, what);
            for (const auto& [other, name] : taken)
                EXPECT_FALSE(area.intersects(other)) << what << " lies on " << name;
            taken.emplace_back(area, what);
        }
        for (const char* name :
             {"Set", "Previous", "Current", "Next", "Bank", "Crescendo pedal", "Tutti", "Cancel", "Panic"})
            EXPECT_EQ(view->getComponentAt(placeOf(named(name)).getCentre()), &named(name))
                << page << ": " << name;
        const auto picture = view->createComponentSnapshot(
            view->getLocalBounds(), true, std::min(1.0f, 1280.0f / static_cast<float>(view->getWidth())));
        EXPECT_NE(picture.getPixelAt(picture.getWidth() - 40, 22), ui::colours::ground) << page;
    }
};

TEST_P(Layout, NoControlOnAnyPageOverlapsIsClippedOrLacksAName) {
    struct NoSoundCards final : juce::AudioDeviceManager {
        void createAudioDeviceTypes(juce::OwnedArray<juce::AudioIODeviceType>& /*types*/) override {}
    } cards;
    app::DevicesPage devices(cards, player, [] { return "The audio thread is real-time."; });
    view->addDevices(devices);
    remote::Remote tablets(player, remote::Address{"127.0.0.1", 0},
                           [] { return std::vector<std::string>(); });
    app::RemotePage pairing(tablets);
    view->addRemote(pairing);
    view->setVisible(true);
    player.set(settingWithId("transpose"), -11);
    player.transport()->songs.open(std::string(demoSongName));
    player.console()->midi.bind({MidiTarget::Kind::cancel}, {{Sender::note, 4, 36}});
    player.notify("A long notice, which is as long as those that name a file and a cause, and which could go "
                  "on until it no longer fitted on two lines of the banner at the foot of the window, as "
                  "this one at last does not, on a small screen.");
    for (const char* page :
         {"Console",        "Stepper",           "Pistons/Generals", "Divisionals", "Crescendo",
          "Couplers",       "Keyboards",         "For a console",    "Songs",       "Organs",
          "Voicing/Pipes",  "Speakers and wind", "More/Settings",    "Temperament", "Loading",
          "Console set-up", "Bindings",          "Monitor",          "Devices",     "Remote",
          "History",        "Releases",          "Warnings"}) {
        turnTo(page);
        expectTidy(page);
    }
    turnTo("Stepper");
    pressSpaceOn("Edit the list");
    expectTidy("Stepper, editing");
    turnTo("More/Bindings");
    auto& bindings = dynamic_cast<ui::RowList&>(named("Every binding"));
    bindings.selectRow(bindings.getModel()->getNumRows() - 1);
    expectTidy("Bindings, editing");
    turnTo("Console set-up");
    pressSpaceOn("Set up the console");
    expectTidy("Console set-up, asking");
}

TEST_P(Layout, TheStopsFillTheWindowTheSpeakingOnesFirstAndTheSwellPedalIsInSight) {
    auto& jamb = *partsOf<juce::Viewport>(*partsOf<ui::StopJamb>(*view).at(0)).at(0);
    const auto stops = partsOf<ui::ConsoleButton>(jamb);
    juce::Rectangle<int> all;
    for (auto* stop : stops)
        all = all.getUnion(placeOf(*stop).getIntersection(placeOf(jamb)));
    EXPECT_GT(all.getWidth(), view->getWidth() * 3 / 4);
    EXPECT_GT(all.getHeight(), view->getHeight() * 2 / 5);
    EXPECT_THAT(stops.front()->getTitle().toStdString(), testing::ContainsRegex("^(Solo|Swell)/"));
    const auto shoes = partsOf<ui::EnclosureView>(*view);
    EXPECT_TRUE(std::ranges::any_of(shoes, &ui::EnclosureView::isPedal));
}

INSTANTIATE_TEST_SUITE_P(Screens, Layout,
                         testing::Combine(testing::Bool(),
                                          testing::Values(std::pair(1024, 600), std::pair(1280, 800),
                                                          std::pair(3840, 2160))));

TEST_F(AppWindow, NothingThatAppearsMovesAStop) {
    open(demoPackage());
    for (int console = 0; console < 2; ++console) {
        const auto places = [&] {
            std::vector<juce::Rectangle<int>> all{placeOf(named("Tutti")), placeOf(named("Cancel"))};
            for (auto* button : partsOf<juce::Button>(*partsOf<ui::ConsolePage>(*view).at(0)))
                all.push_back(placeOf(*button));
            return all;
        };
        const auto before = places();
        player.notify("Notice " + std::to_string(console));
        player.set(settingWithId("transpose"), 1 - console);
        pressSpaceOn("Set");
        ASSERT_EQ(partsOf<ui::Banner>(*view).size(), 1U);
        EXPECT_TRUE(places() == before);
        pressSpaceOn("Dismiss");
        pressSpaceOn(console == 0 ? "Pallet's console" : "The set's console");
    }
}

TEST_F(AppWindow, ItsScaleAndTheWholeScreenAreKeptAndCanBeLeftByTouch) {
    view->setSize(2560, 1600);
    const int usual = placeOf(named("Panic")).getHeight();
    turnTo("More/Settings");
    dynamic_cast<juce::ComboBox&>(named("Scale")).setSelectedId(101, juce::sendNotificationSync);
    pressSpaceOn("Whole screen");
    EXPECT_EQ(2 * placeOf(named("Panic")).getHeight(), usual);
    show();
    EXPECT_TRUE(view->window.wholeScreen);
    EXPECT_EQ(view->window.scalePercent, 100);
    pressSpaceOn("Whole screen");
    EXPECT_FALSE(view->window.wholeScreen);
}

TEST_F(Window, APluginsWindowOpensAtItsLastSize) {
    std::unique_ptr<juce::AudioProcessorEditor>(processor.createEditor())->setSize(1111, 666);
    EXPECT_EQ(std::unique_ptr<juce::AudioProcessorEditor>(processor.createEditor())->getBounds(),
              juce::Rectangle(1111, 666));
}

TEST_F(Window, AGlyphThatTheFontLacksComesFromOneThatHasIt) {
    const auto drawn = [](const juce::Font& font, juce::juce_wchar character) {
        juce::GlyphArrangement glyphs;
        glyphs.addLineOfText(font, "2" + juce::String::charToString(character), 0, 0);
        juce::Path path;
        glyphs.createPath(path);
        return path.toString();
    };
    constexpr juce::juce_wchar inNoFont = 0x10fff0;
    // Thirds and letters of Georgian and Armenian, which Liberation lacks, and a Chinese one from a
    // collection.
    for (const juce::Font& font :
         {ui::plainFont(20), ui::engravedFont(20), juce::Font("Liberation Sans", 20, 0)})
        for (const juce::juce_wchar character : {0x2153, 0x2154, 0x10d0, 0x531, 0x98a8})
            EXPECT_NE(drawn(font, character), drawn(font, inNoFont))
                << font.getTypefaceName() << " " << static_cast<int>(character);
}

} // namespace pallet::test
