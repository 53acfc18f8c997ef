#pragma once

#include "player/Strain.h"
#include "ui/frame/TransportBar.h"
#include "ui/pages/SettingsPage.h"

namespace pallet::ui {

/// Voices, load and memory; the transport, if there is one; the gain; and a meter whose clip light stays on
/// until it is pressed.
class StatusLine final : public juce::Component {
public:
    explicit StatusLine(Player& played);

    void refresh(const LiveConsole& console);
    void paint(juce::Graphics& g) override;
    void resized() override;

private:
    Player& player;
    Strain strain;
    juce::Label figures, gainLabel{{}, "Gain"};
    SettingControl gain;
    PushButton clip{"Clip", [this] { clip.setToggleState(false, juce::dontSendNotification); }};
    std::optional<TransportBar> transport;
    juce::Rectangle<int> meter;
    float level = 0;
    int ticks = 0;
};

} // namespace pallet::ui
