#pragma once

#include "ui/ConsoleButton.h"

namespace pallet::ui {

/// The drawstops and pistons: a band for each division, and the generals below. Stops are as large as will
/// fit, down to a size that a finger can still hit and an eye read; beyond that the bands scroll.
class StopJamb final : public juce::Component {
public:
    explicit StopJamb(Desk& shared);

    void refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;

private:
    using Buttons = std::vector<std::unique_ptr<ConsoleButton>>;

    struct Division final : juce::Component {
        /// Places the buttons, and returns the height that they need.
        int arrange(int width, juce::Point<int> stopSize, int margin);
        void paint(juce::Graphics& g) override;
        Buttons stops, pistons;
    };

    void addDivision(int manual);
    /// Returns the height of all the bands.
    int arrangeDivisions(int width, juce::Point<int> stopSize, int margin);
    void spreadOver(int height, int stopWidth);
    void focusOfChildComponentChanged(FocusChangeType cause) override;

    Desk& desk;
    juce::Component bands;
    juce::Viewport viewport;
    std::vector<std::unique_ptr<Division>> divisions;
    Buttons generals;
    std::tuple<std::uint32_t, std::uint32_t, MidiTarget, bool, std::uint32_t> seen;
};

} // namespace pallet::ui
