#pragma once

#include "console/midi/Lamps.h"
#include "plugin/Processor.h"

#include <juce_audio_devices/juce_audio_devices.h>

namespace pallet::app {

/// Sends a console what its lamps, drawstops and displays should show. Only the ports that are sent to are
/// opened.
class MidiOutputs final : private juce::Timer {
public:
    explicit MidiOutputs(Processor& played) : processor(played) { startTimer(10); }
    ~MidiOutputs() override;

    /// From the message thread, as ports come and go.
    void followDevices(const std::set<std::string>& departed, const std::set<std::string>& swapped);
    void closeAll();
    /// From any thread.
    bool takeEcho(const std::string& device, std::span<const std::uint8_t> bytes);

private:
    struct Port {
        juce::MidiDeviceInfo info;
        std::unique_ptr<juce::MidiOutput> output;
    };

    void timerCallback() override;
    void sendDue();

    Processor& processor;
    std::map<std::string, Port> ports;
    std::mutex mutex; // guards the lamps
    Lamps lamps;
    std::weak_ptr<LiveConsole> shown;
};

} // namespace pallet::app
