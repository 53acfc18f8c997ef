#pragma once

#include "ui/console/Learnable.h"

namespace pallet::ui {

/// A keyboard on screen, however it is drawn. It plays from any number of fingers and from the letter keys.
class Keys : public juce::Component {
public:
    Keys(LiveConsole& shared, int manualIndex);
    ~Keys() override;

    void mouseDown(const juce::MouseEvent& event) override { mouseDrag(event); }
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    bool keyPressed(const juce::KeyPress& key) override;
    bool keyStateChanged(bool isDown) override;
    void focusLost(FocusChangeType cause) override;

    using Lights = std::array<LiveConsole::KeyLight, midiNotes>;
    [[nodiscard]] Lights lightsNow() const;

protected:
    [[nodiscard]] virtual int noteAt(juce::Point<float> point) const = 0;

    LiveConsole& console;
    const int index;
    const Manual& manual;
    const juce::Range<int> playable;

private:
    /// Fingers count up from 0 and letters down from -1. `none` lifts it.
    void place(int finger, int note);

    std::map<int, int> fingers;
    int lettersStart;
};

} // namespace pallet::ui
