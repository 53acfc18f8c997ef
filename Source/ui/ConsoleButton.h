#pragma once

#include "ui/Learnable.h"

namespace pallet::ui {

/// A drawstop, or any piston. It acts as it is pressed, and shows what the registration says.
class ConsoleButton final : public Learnable<PushButton> {
public:
    ConsoleButton(Desk& shared, const Drawstop& stop);
    ConsoleButton(Desk& shared, MidiTarget piston, const juce::String& face = {});

    void refresh();
    [[nodiscard]] bool isNumbered() const { return caption.containsOnly("0123456789"); }

private:
    void paintButton(juce::Graphics& g, bool over, bool down) override;
    void act();

    Console& console;
    MidiTarget works;
    std::optional<Drawstop::Kind> stopKind;
    juce::String caption, pitch;
    std::optional<Drawstop> loading; // until its pipes are ready
    bool empty = false;
};

/// "Flute Harm." and "8'" for "Flute Harm. 8'". A name with no pitch or count of ranks stays whole.
std::pair<juce::String, juce::String> splitPitch(const juce::String& name);

} // namespace pallet::ui
