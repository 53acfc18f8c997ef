#pragma once

#include "ui/console/Keys.h"

namespace pallet::ui {

/// A keyboard of Pallet's own console. It shows held and coupled keys, and what plays it.
class KeyboardView : public Keys {
public:
    static constexpr int labelWidth = 104;

    /// All keyboards are drawn over the same range of notes, so that they line up.
    KeyboardView(LiveConsole& shared, int manualIndex, juce::Range<int> allNotes);

    void refresh();
    void paint(juce::Graphics& g) override;

    [[nodiscard]] juce::Rectangle<float> keyArea(int note) const;
    [[nodiscard]] bool isHelper() const { return manual.helper; }

private:
    [[nodiscard]] int noteAt(juce::Point<float> point) const override;

    const juce::Range<int> range;
    Lights lights{};
    juce::String source;  // what plays it
    int division = index; // that this plays
};

} // namespace pallet::ui
