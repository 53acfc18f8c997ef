#pragma once

#include "organ/Listing.h"
#include "ui/console/ConsoleButton.h"

namespace pallet::ui {

/// The drawstops and pistons: a band for each division, and the generals below: the set's own, and as many
/// banked ones as fit. Stops are as large as will fit, down to a size that a finger can still hit and an eye
/// read; beyond that the headings turn on their sides, and then the bands scroll. A long name takes the room
/// of two.
class StopJamb final : public juce::Component {
public:
    explicit StopJamb(Desk& shared);

    /// Returns whether it has other stops now, and must be given its room again.
    bool refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;
    [[nodiscard]] bool isCrowded() const { return crowded; }
    /// Dims the stops that do not answer to the text, and returns the first that does. If none does, none is
    /// dimmed.
    ConsoleButton* seek(const juce::String& text);

private:
    using Buttons = std::vector<std::unique_ptr<ConsoleButton>>;

    struct Division final : juce::Component {
        /// Places the buttons, and returns the height that they need.
        int arrange(int width, juce::Point<int> stopSize, int margin);
        void paint(juce::Graphics& g) override;
        Buttons stops, pistons;
        int headingWidth = 0;
    };

    void makeDivisions();
    void addDivision(const ListedDivision& listed, const std::vector<std::string>& names);
    /// Returns its height.
    int arrangeRail();
    void bringIntoView(juce::Component& part);
    /// Returns the height of all the bands.
    int arrangeDivisions(int width, juce::Point<int> stopSize, int margin);
    /// Returns whether all the stops are then in sight.
    bool fit();
    [[nodiscard]] int stopWidth(int width, int columns) const;
    [[nodiscard]] int leastMargin() const { return crowded ? 2 : 5; }
    void spreadOver(int height, juce::Point<int> size);
    void focusOfChildComponentChanged(FocusChangeType cause) override;

    Desk& desk;
    juce::Component bands;
    juce::Viewport viewport;
    std::vector<std::unique_ptr<Division>> divisions;
    Buttons generals, banked;
    juce::Rectangle<int> railLabel;
    Desk::Revision seen;
    std::vector<int> couplers; // the added ones that are shown
    bool crowded = false;
};

} // namespace pallet::ui
