#pragma once

#include "ui/console/Learnable.h"

namespace pallet::ui {

/// A swell pedal, drawn as shutters, or a level slider, as the player has it.
class EnclosureView final : public Learnable<juce::Slider> {
public:
    EnclosureView(Desk& shared, int index);

    /// Returns whether it has turned from the one into the other.
    bool refresh();
    void paint(juce::Graphics& g) override;
    [[nodiscard]] bool isPedal() const { return isVertical(); }

private:
    void takeShape();
    void paintShutters(juce::Graphics& g);
    void paintFader(juce::Graphics& g);

    LiveConsole& console;
    int enclosure;
    juce::String caption;
};

} // namespace pallet::ui
