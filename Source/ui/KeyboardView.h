#pragma once

#include "ui/Learnable.h"

namespace pallet::ui {

/// One keyboard. It shows held and coupled keys, and plays from any number of fingers and from the letter
/// keys.
class KeyboardView : public juce::Component {
public:
    static constexpr int labelWidth = 104;

    /// All keyboards are drawn over the same range of notes, so that they line up.
    KeyboardView(Console& shared, int manualIndex, juce::Range<int> allNotes);
    ~KeyboardView() override;

    void refresh();
    void paint(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override { mouseDrag(event); }
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    bool keyPressed(const juce::KeyPress& key) override;
    bool keyStateChanged(bool isDown) override;
    void focusLost(FocusChangeType cause) override;

    [[nodiscard]] juce::Rectangle<float> keyArea(int note) const;

private:
    [[nodiscard]] int noteAt(juce::Point<float> point) const;
    /// Fingers count up from 0 and letters down from -1. `none` lifts it.
    void place(int finger, int note);

    Console& console;
    const int index;
    const Manual& manual;
    const juce::Range<int> range, playable;
    std::map<int, int> fingers;
    int lettersStart;
    std::array<Console::KeyLight, midiNotes> lights{};
    juce::String source; // what plays it
};

} // namespace pallet::ui
