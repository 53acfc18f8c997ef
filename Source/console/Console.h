#pragma once

#include "console/Audition.h"
#include "console/MoveLog.h"
#include "console/PartNames.h"
#include "console/Voicer.h"
#include "console/midi/MidiMap.h"

namespace pallet {

/// All that the player touches and sees of one organ. It is safe from any thread, and for the audio thread
/// without a lock.
class Console {
public:
    enum class KeyLight : std::uint8_t { up, coupled, held };

    explicit Console(const Organ& description)
        : organ(description), registration(organ), setter(organ, registration),
          handles(organ, registration, setter, organCall, dials), midi(organ, handles), moveLog(organ),
          voicer(organ), screenKeys(organ.manuals.size()), keyLights(organ.manuals.size()) {}

    /// Plays a key by its own note, past the MIDI map and the transposer. Velocity 0 lifts it.
    void touchKey(int manual, int note, int velocity) {
        screenKeys[manual][note] = static_cast<std::uint8_t>(velocity);
        ++screenRevision;
    }

    /// A recording's move of a stop or a shoe. A song may outlast its organ, so the part need not exist.
    void replay(MidiMessage move) {
        const auto part = static_cast<int>(move.code);
        if (move.number == MidiMessage::controlMove && part < countOf(organ.controls) &&
            !registration.isFixed(part))
            registration.set(part, move.value > 0);
        else if (move.number == MidiMessage::swellMove && part < countOf(organ.enclosures))
            registration.setSwell(part, static_cast<float>(move.value) / 127);
    }

    /// Counts the changes of all that a lamp or a label shows.
    [[nodiscard]] std::uint32_t looksRevision() const { return registration.revision() + dials.revision(); }
    /// Counts the changes of the bindings and the fittings.
    [[nodiscard]] std::uint32_t setUpRevision() const {
        return midi.revision() + registration.fittings.revision();
    }

    /// They are thousands, so they are made once, when first asked for. Not for the audio thread.
    [[nodiscard]] const PartNames& names() const {
        const std::scoped_lock lock(namesMutex);
        return partNames ? *partNames : partNames.emplace(organ);
    }

    const Organ& organ;
    Registration registration;
    Setter setter;
    OrganCall organCall;
    Dials dials;
    const Handles handles;
    MidiMap midi;
    MoveLog moveLog;
    Voicer voicer;

    std::vector<std::array<std::atomic<std::uint8_t>, midiNotes>> screenKeys;
    Audition audition;
    /// Counts the changes of those two.
    std::atomic<std::uint32_t> screenRevision = 0;
    /// Lifts every key and ends every tail.
    std::atomic<bool> panic = false;
    /// Written by the action.
    std::vector<std::array<std::atomic<KeyLight>, Manual::mostKeys>> keyLights;

private:
    mutable Mutex namesMutex;
    mutable std::optional<PartNames> partNames;
};

} // namespace pallet
