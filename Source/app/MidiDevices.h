#pragma once

#include "app/PortNews.h"
#include "player/MidiPorts.h"

#include <juce_audio_devices/juce_audio_devices.h>

namespace pallet::app {

/// Keeps every MIDI input open, as they come and go, and carries bytes to and from the player. Only the
/// outputs that are sent to are opened.
class MidiDevices final : private juce::MidiInputCallback, private juce::Timer {
public:
    explicit MidiDevices(MidiPorts& served);
    /// Waits up to two seconds for the lamps to go out.
    ~MidiDevices() override;

private:
    struct Output {
        juce::MidiDeviceInfo info;
        std::unique_ptr<juce::MidiOutput> device;
    };

    void handleIncomingMidiMessage(juce::MidiInput* source, const juce::MidiMessage& message) override;
    void handlePartialSysexMessage(juce::MidiInput* source, const juce::uint8* bytes, int count,
                                   double time) override;
    void timerCallback() override;
    void followInputs(const std::set<std::string>& departed);
    void followOutputs(const std::set<std::string>& departed);
    void sendDue();

    MidiPorts& ports;
    PortNews news;
    double nextLookSeconds = 0;
    std::map<std::string, Output> outputs; // by their IDs
    /// JUCE's ALSA thread ends with the last input, and misses a new one that opens while it is ending.
    std::unique_ptr<juce::MidiInput> lastLost;
    std::vector<std::unique_ptr<juce::MidiInput>> inputs;
};

} // namespace pallet::app
