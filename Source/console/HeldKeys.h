#pragma once

#include "console/Midi.h"
#include "organ/Organ.h"

namespace pallet {

/// The MIDI channels, and then one for each manual, on which the keyboards that are bound to it play.
inline constexpr int keyLanes = midiChannels + 17;
/// The velocity of every note held on every lane.
using HeldNotes = std::array<std::array<std::uint8_t, midiNotes>, keyLanes>;

/// The keys that fingers and the sustain pedal hold. A key follows its latest message: a count of them would
/// leave it stuck when one is lost. Fit for the audio thread.
class HeldKeys {
public:
    [[nodiscard]] const HeldNotes& notes() const { return held; }

    void moveKey(int lane, int note, int velocity) {
        pressed[lane][note] = static_cast<std::uint8_t>(velocity);
        if (velocity > 0 || !pedalDown[lane])
            held[lane][note] = pressed[lane][note];
    }

    void movePedal(int lane, bool down) {
        pedalDown[lane] = down;
        if (!down)
            held[lane] = pressed[lane];
    }

    /// Those under the pedal too.
    void liftLane(int lane) { held[lane] = pressed[lane] = {}; }

private:
    HeldNotes pressed{}, held{};
    std::array<bool, keyLanes> pedalDown{};
};

} // namespace pallet
