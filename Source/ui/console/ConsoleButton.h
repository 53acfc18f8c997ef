#pragma once

#include "ui/console/Learnable.h"
#include "ui/console/Lettering.h"

namespace pallet::ui {

/// A drawstop, or any piston. It acts as it is pressed, and shows what the registration says.
class ConsoleButton final : public Learnable<PushButton> {
public:
    ConsoleButton(Desk& shared, const Drawstop& stop, const std::string& shortName);
    ConsoleButton(Desk& shared, MidiTarget piston, const juce::String& face = {});

    void refresh();
    /// Dims it unless its name holds every one of these words, and says whether it does.
    bool seek(const juce::StringArray& words);
    /// Whether its name and pitch can be read whole at that size.
    [[nodiscard]] bool isLegibleAt(juce::Point<int> size) const { return linesAt(size).has_value(); }
    [[nodiscard]] bool isNumbered() const { return caption.containsOnly("0123456789"); }

private:
    void paintButton(juce::Graphics& g, bool over, bool down) override;
    void act();
    [[nodiscard]] std::optional<Lettering::Lines> linesAt(juce::Point<int> size) const;

    LiveConsole& console;
    MidiTarget works;
    std::optional<Drawstop::Kind> stopKind;
    juce::String caption;
    Lettering lettering;
    std::optional<Drawstop> loading; // until its pipes are ready
    bool empty = false, passedOver = false;
};

} // namespace pallet::ui
