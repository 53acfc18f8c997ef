#pragma once

#include "ui/parts/Look.h"

namespace pallet::ui {

inline void addAll(juce::Component& parent, std::initializer_list<juce::Component*> parts) {
    for (juce::Component* part : parts)
        parent.addAndMakeVisible(part);
}

/// Each of these takes a piece from one side of an area, and the gap beside it.
namespace layout {

using Box = juce::Rectangle<int>;
inline constexpr int gap = 6, rowHeight = 34;

inline Box left(Box& area, int width) {
    return area.removeFromLeft(width + gap).withTrimmedRight(gap);
}

inline Box right(Box& area, int width) {
    return area.removeFromRight(width + gap).withTrimmedLeft(gap);
}

inline Box top(Box& area, int height = rowHeight) {
    return area.removeFromTop(height + gap).withTrimmedBottom(gap);
}

inline Box bottom(Box& area, int height = rowHeight) {
    return area.removeFromBottom(height + gap).withTrimmedTop(gap);
}

/// As wide as their words. A hidden one keeps its room, so that nothing moves when it appears.
inline void fromLeft(Box& row, std::initializer_list<PushButton*> buttons) {
    for (PushButton* button : buttons)
        button->setBounds(left(row, button->naturalWidth()));
}

inline void fromRight(Box& row, std::initializer_list<PushButton*> buttons) {
    for (PushButton* button : buttons)
        button->setBounds(right(row, button->naturalWidth()));
}

} // namespace layout

} // namespace pallet::ui
