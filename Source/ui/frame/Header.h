#pragma once

#include "player/Player.h"
#include "ui/console/Learnable.h"
#include "ui/parts/Tabs.h"

namespace pallet::ui {

/// The window's top line: the organ's name, the tabs, and the buttons that belong to no page.
class Header final : public juce::Component {
public:
    Header(Player& played, Desk& desk, Tabs& pages, WindowState& state);

    void offerWholeScreen();
    void refresh(const LiveConsole& console);
    void resized() override;

    PushButton learn{"MIDI learn"};

private:
    struct ScreenButton final : PushButton {
        using PushButton::PushButton;
        void paintOverChildren(juce::Graphics& g) override;
    };

    Player& player;
    Tabs& tabs;
    WindowState& window;
    juce::Label title;
    PushButton record{"Record", [this] { player.toggleRecording(); }};
    Learnable<PushButton> panic;
    ScreenButton wholeScreen{"", [this] { window.wholeScreen = !window.wholeScreen; }};
};

} // namespace pallet::ui
