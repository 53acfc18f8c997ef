#pragma once

#include "console/Midi.h"
#include "organ/Organ.h"

namespace pallet {

/// The velocity of every note held on every channel.
using HeldNotes = std::array<std::array<std::uint8_t, midiNotes>, midiChannels>;

/// The keys that fingers and the sustain pedal hold. A key follows its latest message: a count of them would
/// leave it stuck when one is lost. Fit for the audio thread.
class HeldKeys {
public:
    [[nodiscard]] const HeldNotes& notes() const { return held; }

    void moveKey(int channel, int note, int velocity) {
        fingered[channel][note] = static_cast<std::uint8_t>(velocity);
        if (velocity > 0 || !pedalDown[channel])
            held[channel][note] = fingered[channel][note];
    }

    void movePedal(int channel, bool down) {
        pedalDown[channel] = down;
        if (!down)
            held[channel] = fingered[channel];
    }

    /// Those under the pedal too.
    void liftChannel(int channel) { held[channel] = fingered[channel] = {}; }

private:
    HeldNotes fingered{}, held{};
    std::array<bool, midiChannels> pedalDown{};
};

} // namespace pallet
