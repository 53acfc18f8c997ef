#pragma once

#include "ui/parts/Layout.h"

namespace pallet::ui {

/// Content that scrolls up and down if it is too tall.
class Scroller final : public juce::Viewport {
public:
    /// `arranger` places the content's parts within a width, and returns the height that they take.
    explicit Scroller(std::function<int(int width)> arranger) : arrange(std::move(arranger)) {
        setViewedComponent(&content, false);
        setScrollBarsShown(true, false);
        setScrollBarThickness(14);
        setWantsKeyboardFocus(false);
    }

    /// Call it too when the content has changed.
    void resized() override {
        if (getWidth() > 0) {
            const bool scrolls = arrange(getWidth()) > getHeight();
            const int width = getWidth() - (scrolls ? getScrollBarThickness() + 2 : 0);
            content.setSize(width, arrange(width));
        }
        Viewport::resized();
    }

    juce::Component content;

private:
    std::function<int(int width)> arrange;
};

} // namespace pallet::ui
