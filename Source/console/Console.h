#pragma once

#include "console/MoveLog.h"
#include "console/Voicer.h"
#include "console/midi/MidiMap.h"

namespace pallet {

/// All that the player touches and sees of one organ. Everything in it is safe from any thread without a
/// lock.
class Console {
public:
    enum class KeyLight : std::uint8_t { up, coupled, held };

    explicit Console(const Organ& description)
        : organ(description), registration(organ), setter(organ, registration),
          handles(organ, registration, setter), midi(organ, handles), moveLog(organ), voicer(organ),
          screenKeys(organ.manuals.size()), keyLights(organ.manuals.size()) {}

    /// Plays a key by its own note, past the MIDI map and the transposer. Velocity 0 lifts it.
    void touchKey(int manual, int note, int velocity) {
        screenKeys[manual][note] = static_cast<std::uint8_t>(velocity);
        ++screenRevision;
    }

    const Organ& organ;
    Registration registration;
    Setter setter;
    const Handles handles;
    MidiMap midi;
    MoveLog moveLog;
    Voicer voicer;

    std::vector<std::array<std::atomic<std::uint8_t>, midiNotes>> screenKeys;
    std::atomic<std::uint32_t> screenRevision = 0;
    /// Lifts every key and ends every tail.
    std::atomic<bool> panic = false;
    /// Written by the action.
    std::vector<std::array<std::atomic<KeyLight>, Manual::mostKeys>> keyLights;
};

} // namespace pallet
