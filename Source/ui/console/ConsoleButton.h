#pragma once

#include "player/Readouts.h"
#include "ui/console/Learnable.h"
#include "ui/console/Lettering.h"

namespace pallet::ui {

/// A drawstop, or any piston. It acts as it is pressed, and shows what the registration says.
class ConsoleButton final : public Learnable<PushButton> {
public:
    ConsoleButton(Desk& shared, const Drawstop& stop, const std::string& shortName);
    ConsoleButton(Desk& shared, MidiTarget piston, const juce::String& face = {});
    /// A step of the crescendo's present programme.
    ConsoleButton(Desk& shared, int crescendoStep);

    void refresh();
    void setFace(const juce::String& face);
    /// Dims it unless its name holds every one of these words, and says whether it does.
    bool seek(const std::string& words);
    /// Whether its name and pitch can be read whole at that size.
    [[nodiscard]] bool isLegibleAt(juce::Point<int> size) const { return linesAt(size).has_value(); }
    [[nodiscard]] bool isNumbered() const {
        return caption.containsOnly("0123456789") || (slot() != none && caption.length() == 1);
    }

private:
    [[nodiscard]] int slot() const;
    void paintFace(juce::Graphics& g, bool over) const;
    void paintButton(juce::Graphics& g, bool over, bool down) override;
    void act();
    [[nodiscard]] std::optional<Lettering::Lines> linesAt(juce::Point<int> size) const;

    LiveConsole& console;
    MidiTarget works;
    std::optional<Drawstop::Kind> stopKind;
    juce::String caption;
    Lettering lettering;
    std::optional<Drawstop> loading; // until its pipes are ready
    int step = none;
    ButtonMarks marks;
    bool passedOver = false, isMute = false;
};

/// The sign of a stop that Tutti or the crescendo adds, or takes away.
void paintAddedSign(juce::Graphics& g, juce::Rectangle<float> area, bool sounds);

} // namespace pallet::ui
