#pragma once

#include "ui/console/Learnable.h"

namespace pallet::ui {

/// One of the setter's labels. Its menu makes a display on the console follow it.
class Readout final : public Learnable<PushButton> {
public:
    Readout(Desk& shared, Setter::Label which);
    void refresh();

private:
    const LiveConsole& console;
    const MidiTarget label;
};

/// The crescendo pedal, as a bar that fills.
class CrescendoShoe final : public Learnable<juce::Slider> {
public:
    explicit CrescendoShoe(Desk& shared);
    void refresh();
    void paint(juce::Graphics& g) override;

private:
    void valueChanged() override;

    Setter& setter;
    int programme = 0;
};

} // namespace pallet::ui
