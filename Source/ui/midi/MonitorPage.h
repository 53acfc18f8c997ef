#pragma once

#include "console/midi/DeviceNames.h"
#include "player/Player.h"
#include "ui/Strings.h"
#include "ui/parts/Page.h"

namespace pallet::ui {

/// What MIDI arrives, and what it worked; the latest first.
class MonitorPage final : public Page {
public:
    explicit MonitorPage(const Player& played) : player(played) {
        text.setTitle("MIDI monitor");
        text.setMultiLine(true, false);
        text.setReadOnly(true);
        text.setFont(plainFont(15));
        text.setTextToShowWhenEmpty("Nothing has arrived yet.", colours::muted);
        addAndMakeVisible(text);
    }

    void refresh() override {
        const auto console = player.console();
        juce::StringArray lines;
        for (const auto& [message, signal, worked] : console->midi.watch.recent())
            lines.insert(0, shown((message.device == 0 ? "" : deviceName(message.device) + ": ") +
                                  describeSender(signal.sender, signal.channel, signal.number) + ", value " +
                                  std::to_string(signal.value) + "  \xe2\x86\x92  " +
                                  (worked == MidiTarget{} ? "nothing" : console->handles.title(worked))));
        if (const auto all = lines.joinIntoString("\n"); all != text.getText())
            text.setText(all, false);
    }

    void resized() override { text.setBounds(getLocalBounds()); }

private:
    const Player& player;
    juce::TextEditor text;
};

} // namespace pallet::ui
