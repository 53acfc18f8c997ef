#pragma once

#include "app/RealTime.h"
#include "player/Player.h"
#include "ui/Strings.h"
#include "ui/parts/Look.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace pallet::app {

/// The choice of audio device, the MIDI inputs that are open, and what the system has granted to the audio.
class DevicesPage final : public juce::Component {
public:
    DevicesPage(juce::AudioDeviceManager& audio, Player& played)
        : player(played), ports(*played.midiPorts()),
          selector(audio, 0, 0, 2, 2 * mostPairs, false, false, true, false) {
        selector.setItemHeight(30);
        addAndMakeVisible(selector);
        addAndMakeVisible(inputs);
        addAndMakeVisible(scheduling);
        addAndMakeVisible(locking);
        addChildComponent(swap);
    }

    void refresh() {
        juce::StringArray names;
        for (const auto& name : ports.inputNames())
            names.add(shown(name));
        inputs.setText(names.isEmpty() ? "No MIDI input is connected. One that is plugged in opens by itself."
                                       : "MIDI inputs, all open: " + names.joinIntoString(", "),
                       juce::dontSendNotification);
        swap.setVisible(ports.hasTwins());
        scheduling.setText(RealTime::report(), juce::dontSendNotification);
        locking.setText(player.console()->instrument->bank->lockingReport(), juce::dontSendNotification);
    }

    void paint(juce::Graphics& g) override { ui::fillPanel(g, getLocalBounds()); }

    void resized() override {
        auto area = getLocalBounds().reduced(8);
        auto top = area.removeFromTop(36);
        swap.setBounds(top.removeFromRight(swap.naturalWidth()));
        inputs.setBounds(top);
        scheduling.setBounds(area.removeFromTop(36));
        locking.setBounds(area.removeFromTop(36));
        selector.setBounds(area.withWidth(std::min(area.getWidth(), 640)));
    }

private:
    Player& player;
    MidiPorts& ports;
    juce::AudioDeviceSelectorComponent selector;
    juce::Label inputs, scheduling, locking;
    ui::PushButton swap{"Swap identical keyboards", [this] { ports.swapTwins(); }};
};

} // namespace pallet::app
