#pragma once

#include "console/Midi.h"

#include <bitset>
#include <chrono>
#include <map>
#include <string>
#include <vector>

namespace pallet {

/// Follows what each MIDI input holds down, so that one that is lost can be lifted and the others left alone.
/// It has no lock, and is not for the audio thread.
class InputWatch {
public:
    using Time = std::chrono::steady_clock::time_point;

    /// Every message counts as a sign of life, whatever its status.
    void hear(const std::string& input, MidiMessage message, Time now);
    /// Those that have sent active sensing, and then nothing for longer than it allows.
    [[nodiscard]] std::vector<std::string> fallenSilent(Time now) const;
    /// The messages that lift its keys and sustain pedals. If it `sharesChannels`, those that another input
    /// holds too stay down.
    std::vector<MidiMessage> forget(const std::string& input, bool sharesChannels = true);

private:
    static constexpr std::size_t pedal = 128, placesAChannel = pedal + 1;
    struct Input {
        std::bitset<midiChannels * placesAChannel> down;
        bool senses = false;
        Time lastHeard;
    };

    std::map<std::string, Input> inputs;
};

} // namespace pallet
