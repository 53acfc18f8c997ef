#pragma once

#include "ui/SettingsPage.h"

namespace pallet::ui {

/// Voices, load and memory; the gain; and a meter whose clip light stays on until it is pressed.
class StatusLine final : public juce::Component {
public:
    explicit StatusLine(Processor& owner);

    void refresh(const LiveConsole& console);
    void paint(juce::Graphics& g) override;
    void resized() override;

    /// Room between the figures and the gain, for the app's own buttons.
    void setExtras(juce::Component& component);

private:
    Processor& processor;
    juce::Label figures, gainLabel{{}, "Gain"};
    ParameterSlider gain;
    PushButton clip{"Clip", [this] { clip.setToggleState(false, juce::dontSendNotification); }};
    juce::Component* extras = nullptr;
    juce::Rectangle<int> meter;
    float level = 0;
    int ticks = 0;
};

} // namespace pallet::ui
