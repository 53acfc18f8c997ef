#pragma once

#include "ui/parts/Look.h"

namespace pallet::ui {

/// A slider that leaves the wheel to the page that it lies on.
class Fader : public juce::Slider {
public:
    explicit Fader(SliderStyle style = LinearHorizontal, TextEntryBoxPosition box = TextBoxRight)
        : Slider(style, box) {
        setScrollWheelEnabled(false);
        setWantsKeyboardFocus(true);
        setHasFocusOutline(true);
    }

    /// At once. `onValueChange` comes later, and so could fall outside the gesture that a host records.
    std::function<void()> onMove;

private:
    void valueChanged() override {
        if (onMove)
            onMove();
    }
};

} // namespace pallet::ui
