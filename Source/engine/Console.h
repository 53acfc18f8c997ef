#pragma once

#include "engine/MidiMap.h"
#include "loader/Instrument.h"

namespace pallet {

/// A key-up as the engine met it, small enough to pass between threads whole.
struct KeyUp {
    std::uint32_t pipe : 18 = 0, attack : 7 = 0, release : 7 = 0; ///< the last two in the pipe's own lists
    float position = -1; ///< in the attack's file; negative for none yet
};

/// Where the player and the engine meet. Everything in it is safe from any thread without a lock, and it
/// outlives an engine, so a change of sample rate loses nothing.
class Console {
public:
    enum class KeyLight : std::uint8_t { up, coupled, held };

    explicit Console(std::shared_ptr<const Instrument> loaded)
        : instrument(std::move(loaded)), organ(instrument->organ), registration(organ), midi(organ),
          screenKeys(organ.manuals.size()), keyLights(organ.manuals.size()) {}

    /// Plays a key by its own note, past the MIDI map and the transposer. Velocity 0 lifts it.
    void touchKey(int manual, int note, int velocity) {
        screenKeys[manual][note] = static_cast<std::uint8_t>(velocity);
        ++screenRevision;
    }

    const std::shared_ptr<const Instrument> instrument;
    const Organ& organ;
    Registration registration;
    MidiMap midi;

    std::vector<std::array<std::atomic<std::uint8_t>, midiNotes>> screenKeys;
    std::atomic<std::uint32_t> screenRevision = 0;
    /// Lifts every key and ends every tail.
    std::atomic<bool> panic = false;

    // Written by the engine.
    std::vector<std::array<std::atomic<KeyLight>, Manual::mostKeys>> keyLights;
    std::atomic<int> voices = 0;
    std::atomic<KeyUp> lastKeyUp;
    static_assert(std::atomic<KeyUp>::is_always_lock_free);
};

} // namespace pallet
