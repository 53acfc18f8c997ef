#pragma once

#include "ui/MainView.h"

namespace pallet::app {

/// The app's window. It stands where it last stood, and takes the whole screen when its view asks.
class PlacedWindow : public juce::DocumentWindow {
protected:
    PlacedWindow() : DocumentWindow("Pallet", ui::colours::ground, allButtons) {}

    void open(ui::MainView& view);
    /// Call it often.
    void follow(WindowState& state);

private:
    void coverScreen(bool wanted);

    juce::Rectangle<int> usualBounds;
    bool coversScreen = false;
    int settlingTicks = 0; // while the desktop may still be moving it
};

} // namespace pallet::app
