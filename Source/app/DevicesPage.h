#pragma once

#include "player/Player.h"
#include "ui/midi/SetUpPage.h"
#include "ui/parts/Scroller.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace pallet::app {

/// The choice of audio device, the MIDI inputs that are open, and what the system has granted to the audio.
class DevicesPage final : public ui::Page {
public:
    DevicesPage(juce::AudioDeviceManager& audio, Player& played, std::function<juce::String()> priority)
        : player(played), priorityReport(std::move(priority)), ports(*played.midiPorts()),
          selector(audio, 0, 0, 2, 2 * mostPairs, false, false, true, false) {
        selector.setItemHeight(30);
        ui::addAll(*this, {&inputs, &scheduling, &locking, &scroller});
        scroller.content.addAndMakeVisible(selector);
        addChildComponent(swap);
    }

    void refresh() override {
        if (constexpr unsigned aThirdOfASecond = 10; ticks++ % aThirdOfASecond != 0)
            return;
        inputs.say(ui::describeInputs(ports));
        if (scroller.content.getHeight() != selector.getHeight()) // it grows with the device's choices
            scroller.resized();
        swap.setVisible(ports.hasTwins());
        scheduling.say(priorityReport());
        locking.say(player.console()->instrument->bank->lockingReport());
    }

    void paint(juce::Graphics& g) override { ui::fillPanel(g, getLocalBounds()); }

    void resized() override {
        auto area = getLocalBounds().reduced(8);
        auto top = area.removeFromTop(36);
        swap.setBounds(top.removeFromRight(swap.naturalWidth()));
        inputs.setBounds(top);
        scheduling.setBounds(area.removeFromTop(36));
        locking.setBounds(area.removeFromTop(36));
        scroller.setBounds(area);
    }

private:
    Player& player;
    const std::function<juce::String()> priorityReport;
    MidiPorts& ports;
    juce::AudioDeviceSelectorComponent selector;
    ui::Scroller scroller{[this](int width) {
        selector.setSize(std::min(width, 640), std::max(1, selector.getHeight()));
        return selector.getHeight();
    }};
    ui::Text inputs, scheduling, locking;
    unsigned ticks = 0;
    ui::PushButton swap{"Swap identical keyboards", [this] { ports.swapTwins(); }};
};

} // namespace pallet::app
