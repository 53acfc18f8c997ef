#pragma once

#include "player/Strain.h"
#include "ui/frame/Banner.h"
#include "ui/pages/SettingsPage.h"

namespace pallet::ui {

/// Voices, load and memory; or in their place the banner; the gain; and a meter whose clip light stays on
/// until it is pressed.
class StatusLine final : public juce::Component {
public:
    StatusLine(Player& played, Desk& desk);

    void refresh(const LiveConsole& console, const Prompt& prompt);
    void paint(juce::Graphics& g) override;
    void resized() override;

    Banner banner;

private:
    Player& player;
    Strain strain;
    juce::Label figures, gainLabel{{}, "Gain"};
    SettingControl gain;
    PushButton clip{"Clip", [this] { clip.setToggleState(false, juce::dontSendNotification); }};
    juce::Rectangle<int> meter;
    float level = 0;
    int ticks = 0;
};

} // namespace pallet::ui
