#pragma once

#include "console/midi/MidiMap.h"

#include <bitset>
#include <map>
#include <vector>

namespace pallet {

/// Follows what each MIDI input holds down, so that one that is lost can be lifted and the others left alone.
/// It has no lock, and is not for the audio thread.
class InputWatch {
public:
    /// Every message counts as a sign of life from its device, whatever its status.
    void hear(MidiMessage message, double nowSeconds);
    /// Those that have sent active sensing, and then nothing for longer than it allows.
    [[nodiscard]] std::vector<std::uint8_t> fallenSilent(double nowSeconds) const;
    /// The messages that lift its keys and sustain pedals, but for those that another device holds too on the
    /// same manuals.
    std::vector<MidiMessage> forget(std::uint8_t device, const MidiMap& midi);

private:
    static constexpr std::size_t pedal = 128, placesAChannel = pedal + 1;
    struct Input {
        std::bitset<midiChannels * placesAChannel> down;
        bool senses = false;
        double heardAtSeconds = 0;
    };

    [[nodiscard]] std::vector<MidiMessage> liftsOf(std::uint8_t device) const;

    std::map<std::uint8_t, Input> inputs;
};

} // namespace pallet
