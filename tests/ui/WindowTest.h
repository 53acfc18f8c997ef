#pragma once

#include "plugin/PluginTest.h"
#include "plugin/Processor.h"
#include "ui/MainView.h"

namespace pallet::test {

class WithWindow : public WithJuce {
protected:
    virtual Player& played() = 0;

    void open(const std::string& location) {
        view->filesDropped({juce::String(location)}, 0, 0);
        awaitLoad(played());
        view->refresh();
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
        const auto parts = partsOf<juce::Component>(*view);
        const auto found = std::ranges::find(parts, name, nameOf);
        if (found == parts.end())
            throw Error(name.toStdString(), "is not on screen");
        return **found;
    }

    void pressSpaceOn(const juce::String& name) {
        named(name).keyPressed(juce::KeyPress(juce::KeyPress::spaceKey));
        runMessageLoop(40);
        view->refresh();
    }

    /// A page under More is named by both its tabs.
    void turnTo(const juce::String& path) {
        for (const auto& name : juce::StringArray::fromTokens(path, "/", "")) {
            const auto buttons = partsOf<ui::PushButton>(*view);
            const auto tab = std::ranges::find(buttons, name, &ui::PushButton::getName);
            if (tab == buttons.end())
                throw Error(name.toStdString(), "is no tab");
            (*tab)->onClick();
        }
        view->refresh();
    }

    /// In the window's own pixels.
    juce::Rectangle<int> placeOf(juce::Component& part) {
        return view->getLocalArea(&part, part.getLocalBounds().toFloat()).toNearestIntEdges();
    }

    std::unique_ptr<ui::MainView> view;
};

/// The plugin's.
class Window : public WithWindow {
protected:
    Window() { view = std::make_unique<ui::MainView>(player); }
    ~Window() override { view.reset(); }
    Player& played() override { return player; }

    Processor processor;
    Player& player = processor.player;
};

/// The app's, with no devices.
class AppWindow : public WithWindow {
protected:
    AppWindow() {
        player.prepare(rate);
        player.answer(Prompt::Act::declineSetUp);
        show();
    }
    ~AppWindow() override { view.reset(); }
    Player& played() override { return player; }

    void show() {
        view.reset();
        view = std::make_unique<ui::MainView>(player);
        view->allowWindows();
    }

    void playFor(std::size_t frames) {
        Signal left(frames), right(frames);
        player.process(std::array{left.data(), right.data()}, frames);
        view->refresh();
    }

    Player player{{.standsAlone = true}};
};

} // namespace pallet::test
