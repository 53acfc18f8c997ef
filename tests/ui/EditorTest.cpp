#include "ui/Editor.h"
#include "plugin/PluginTest.h"

namespace pallet::test {

class Window : public WithJuce {
protected:
    void open(const std::string& location) {
        editor->filesDropped({juce::String(location)}, 0, 0);
        processor.loft.waitUntilLoaded();
        editor->refresh();
    }

    template <class Part>
    static std::vector<Part*> partsOf(juce::Component& parent) {
        std::vector<Part*> parts;
        for (auto* child : parent.getChildren()) {
            if (!child->isVisible())
                continue;
            if (auto* part = dynamic_cast<Part*>(child))
                parts.push_back(part);
            std::ranges::copy(partsOf<Part>(*child), std::back_inserter(parts));
        }
        return parts;
    }

    static juce::String nameOf(juce::Component* part) {
        const auto* button = dynamic_cast<juce::Button*>(part);
        return part->getTitle().isEmpty() && button != nullptr ? button->getButtonText() : part->getTitle();
    }

    juce::Component& named(const juce::String& name) {
        const auto parts = partsOf<juce::Component>(*editor);
        const auto found = std::ranges::find(parts, name, nameOf);
        if (found == parts.end())
            throw Error(name.toStdString(), "is not on screen");
        return **found;
    }

    void pressSpaceOn(const juce::String& name) {
        named(name).keyPressed(juce::KeyPress(juce::KeyPress::spaceKey));
        runMessageLoop(40);
        editor->refresh();
    }

    Processor processor;
    std::unique_ptr<ui::Editor> editor = std::make_unique<ui::Editor>(processor);
};

TEST_F(Window, TheFirstStartShowsTheBuiltInOrganWithAStopDrawn) {
    EXPECT_TRUE(dynamic_cast<juce::Button&>(named("Great/Principal 8'")).getToggleState());
    EXPECT_EQ(ui::splitPitch("Nasard 2 2/3'"), std::pair(juce::String("Nasard"), juce::String("2 2/3'")));
}

TEST_F(Window, StopsPistonsAndKeysWorkFromTheComputerKeyboard) {
    open(wholeOrgan().writeTo(scratch));
    const Console& console = *processor.loft.console();
    const auto drawn = [&] { return dynamic_cast<juce::Button&>(named("Manual 1/II/I")).getToggleState(); };
    for (const char* name : {"Manual 1/II/I", "Set", "General 2", "Cancel"})
        pressSpaceOn(name);
    EXPECT_FALSE(drawn());
    pressSpaceOn("General 2");
    EXPECT_TRUE(drawn());
    named("Manual 2 keyboard").keyPressed(juce::KeyPress('d'));
    EXPECT_GT(console.screenKeys[1][64], 0);
    editor.reset();
    EXPECT_EQ(console.screenKeys[1][64], 0);
}

TEST_F(Window, EveryControlOnEveryPageHasANameAndTakesTheKeyboard) {
    open(wholeOrgan().writeTo(scratch));
    for (const char* page : {"Console", "Pistons", "MIDI", "Releases", "Settings", "Warnings"}) {
        pressSpaceOn(page);
        int controls = 0;
        for (auto* part : partsOf<juce::Component>(*editor)) {
            if (dynamic_cast<juce::Button*>(part) == nullptr &&
                dynamic_cast<juce::Slider*>(part) == nullptr &&
                dynamic_cast<juce::ComboBox*>(part) == nullptr)
                continue;
            ++controls;
            EXPECT_TRUE(nameOf(part).isNotEmpty() && (part->getWantsKeyboardFocus() || !part->isEnabled()))
                << page << ": " << nameOf(part);
        }
        EXPECT_GT(controls, 9) << page;
        EXPECT_EQ(editor->createComponentSnapshot(editor->getLocalBounds(), true, 2).getWidth(),
                  2 * editor->getWidth());
    }
}

TEST_F(Window, AHundredAndFiftyStopsStayApartAndLargeEnoughForAFinger) {
    TestOrgan organ(4, true);
    for (int stop = 0; stop < 150; ++stop)
        organ.addToneStop(stop % 5, 2);
    open(organ.writeTo(scratch));
    for (const auto size : {juce::Point(800, 540), {1120, 740}, {2560, 1400}}) {
        editor->setSize(size.x, size.y);
        juce::RectangleList<int> taken;
        for (auto* button : partsOf<ui::ConsoleButton>(*partsOf<juce::Viewport>(*editor).at(0))) {
            const auto area = editor->getLocalArea(button, button->getLocalBounds());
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
    pressSpaceOn("Releases");
    playBlock(processor, ms(400), {{0, keyDown(62)}, {19'000, keyUp(62)}});
    runMessageLoop(200);
    editor->refresh();
    EXPECT_THAT(named("Release plot").getDescription().toStdString(),
                AllOf(HasSubstr("Manual 1/Flute 8' D4"), HasSubstr("The last key-up")));
    pressSpaceOn("Alignment: Off");
    EXPECT_EQ(processor.parameters.performance().alignment, Alignment::off);
    EXPECT_THAT(named("Release plot").getDescription().toStdString(), HasSubstr(": 0.00 ms after the cue"));
}

TEST_F(Window, SlidersStandApartFromPedalsAndAnIdleSwitchIsNotShown) {
    TestOrgan organ;
    organ.add("Enclosure", "Name=Front|AmpMinimumLevel=0");
    organ.add("Enclosure", "Name=Box|AmpMinimumLevel=30");
    organ.addKnob("Valve");
    organ.addToneStop(1, 2, "Displayed=Y");
    open(organ.writeTo(scratch));
    EXPECT_LE(named("Level: Front").getBottom(), named("Swell pedal: Box").getY());
    EXPECT_THROW(named("Valve"), Error);
    processor.loft.console()->midi.setSwellBox(0, true);
    editor->refresh();
    EXPECT_EQ(named("Swell pedal: Front").getY(), named("Swell pedal: Box").getY());
}

TEST_F(Window, AFaultIsShownAndWarningsAreListed) {
    open(scratch.path("gone.organ"));
    EXPECT_THAT(partsOf<juce::Label>(*partsOf<ui::Banner>(*editor).at(0)).at(0)->getText().toStdString(),
                HasSubstr("gone.organ: cannot be found"));
    TestOrgan organ;
    organ.addToneStop(1, 2, "Pipe002=lost.wav");
    open(organ.writeTo(scratch));
    pressSpaceOn("Warnings (1)");
    EXPECT_THAT(dynamic_cast<juce::TextEditor&>(named("Warnings")).getText().toStdString(),
                HasSubstr("lost.wav"));
}

} // namespace pallet::test
