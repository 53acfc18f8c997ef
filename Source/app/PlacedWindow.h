#pragma once

#include "ui/MainView.h"
#include "ui/parts/Settling.h"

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
    ui::Settling settling;
    int ticksSinceCovered = 0;
};

} // namespace pallet::app
