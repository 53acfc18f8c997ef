#pragma once

#include "app/Devices.h"
#include "ui/Look.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace pallet::app {

/// The choice of audio device, the MIDI inputs that are open, and how the audio is scheduled.
class DevicesPage final : public juce::Component {
public:
    explicit DevicesPage(Devices& shared)
        : devices(shared), selector(shared.manager, 0, 0, 2, 2 * mostPairs, false, false, true, false) {
        selector.setItemHeight(30);
        addAndMakeVisible(selector);
        addAndMakeVisible(inputs);
        addAndMakeVisible(scheduling);
        addChildComponent(swap);
    }

    void refresh() {
        const auto names = devices.midiInputs.names();
        inputs.setText(names.isEmpty() ? "No MIDI input is connected. One that is plugged in opens by itself."
                                       : "MIDI inputs, all open: " + names.joinIntoString(", "),
                       juce::dontSendNotification);
        swap.setVisible(devices.midiInputs.hasTwins());
        scheduling.setText(RealTime::report(), juce::dontSendNotification);
    }

    void paint(juce::Graphics& g) override { ui::fillPanel(g, getLocalBounds()); }

    void resized() override {
        auto area = getLocalBounds().reduced(8);
        auto top = area.removeFromTop(36);
        swap.setBounds(top.removeFromRight(swap.naturalWidth()));
        inputs.setBounds(top);
        scheduling.setBounds(area.removeFromTop(36));
        selector.setBounds(area.withWidth(std::min(area.getWidth(), 640)));
    }

private:
    Devices& devices;
    juce::AudioDeviceSelectorComponent selector;
    juce::Label inputs, scheduling;
    ui::PushButton swap{"Swap identical keyboards", [this] { devices.midiInputs.swapTwins(); }};
};

} // namespace pallet::app
