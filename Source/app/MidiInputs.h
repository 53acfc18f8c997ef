#pragma once

#include "app/MidiOutputs.h"
#include "app/PortNews.h"
#include "base/Ring.h"
#include "console/midi/InputWatch.h"
#include "plugin/Processor.h"

#include <juce_audio_devices/juce_audio_devices.h>

namespace pallet::app {

/// Keeps every MIDI input open, as they come and go, and lifts the keys of one that is lost.
class MidiInputs final : private juce::MidiInputCallback, private juce::Timer {
public:
    explicit MidiInputs(Processor& played);

    [[nodiscard]] juce::StringArray names() const;
    /// Whether two ports have one name, which `swapTwins` then has change places, for good.
    [[nodiscard]] bool hasTwins() const { return !twins().empty(); }
    void swapTwins();

    /// For the audio thread to drain.
    Ring<MidiMessage> incoming{4096};

private:
    void handleIncomingMidiMessage(juce::MidiInput* source, const juce::MidiMessage& message) override;
    void handlePartialSysexMessage(juce::MidiInput* source, const juce::uint8* bytes, int count,
                                   double time) override;
    [[nodiscard]] std::set<std::string> twins() const;
    void timerCallback() override;
    void followDevices(const std::set<std::string>& departed);
    // These expect the mutex to be held.
    void send(MidiMessage message);
    void lift(const std::string& input);

    Processor& processor;
    PortNews news;
    MidiOutputs outputs;
    std::set<std::string> swapped;
    std::mutex mutex; // the inputs' threads take turns; the audio thread never asks
    InputWatch watch;
    std::map<const juce::MidiInput*, std::string> deviceOf;
    unsigned ticks = 0;
    /// JUCE's ALSA thread ends with the last input, and misses a new one that opens while it is ending.
    std::unique_ptr<juce::MidiInput> lastLost;
    std::vector<std::unique_ptr<juce::MidiInput>> open;
};

} // namespace pallet::app
