#pragma once

#include "ui/console/EnclosureView.h"
#include "ui/console/KeyboardView.h"
#include "ui/console/StopJamb.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// Pallet's console: the stops, the swell pedals beside them, and below them the level sliders and the
/// keyboards, which fold away. The right half of its top line is left free.
class OwnConsole final : public juce::Component {
public:
    static constexpr int topLineHeight = 28;

    explicit OwnConsole(Desk& shared);

    void refresh();
    void resized() override;
    /// Takes a letter as the start of a stop's name.
    bool beginSearch(const juce::KeyPress& key);

private:
    enum Fold : std::uint8_t { keyboardsFold, helpersFold, slidersFold, folds };

    [[nodiscard]] bool isFolded(int fold) const;
    [[nodiscard]] std::vector<EnclosureView*> shownAs(bool pedals) const;
    /// Each takes its room from the area.
    void placePedals(juce::Rectangle<int>& area);
    void placeKeyboards(juce::Rectangle<int>& area);
    void placeMixerPistons(juce::Rectangle<int>& area);
    void placeSliders(juce::Rectangle<int>& area);
    void placeTopLine(juce::Rectangle<int> line);

    Desk& desk;
    /// How much gives way to the stops, where the player has made no choice: 1 the sliders, and 2 the
    /// keyboards too.
    int squeezed = 0;
    TextBox search{"Find a stop", "Type to find a stop"};
    std::array<PushButton, folds> handles{PushButton("Keyboards"), PushButton("Helper manuals"),
                                          PushButton("Sliders")};
    StopJamb jamb{desk};
    std::vector<std::unique_ptr<Learnable<KeyboardView>>> keyboards;
    std::vector<std::unique_ptr<EnclosureView>> enclosures;
    std::vector<std::unique_ptr<ConsoleButton>> mixerPistons;
};

} // namespace pallet::ui
