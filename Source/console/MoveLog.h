#pragma once

#include "base/Ring.h"
#include "console/Couplers.h"
#include "console/Midi.h"
#include "console/Registration.h"

namespace pallet {

/// Writes down every move of a key, a stop and a shoe, whatever made it, with its frame.
class MoveLog {
public:
    struct Entry {
        std::uint64_t frame = 0;
        MidiMessage move;
    };

    explicit MoveLog(const Organ& description)
        : organ(description), controls(organ.controls.size()), swells(organ.enclosures.size()),
          keys(organ.manuals.size()) {}

    /// One other thread starts, drains and stops it. It opens with how everything stands.
    void start() {
        entries.drain([](const Entry& /*stale*/) {});
        overflowed = false;
        state = State::starting;
    }
    void stop() { state = State::off; }
    [[nodiscard]] bool starting() const { return state == State::starting; }
    Ring<Entry> entries{16384};
    std::atomic<bool> overflowed = false;
    std::atomic<std::uint64_t> frames = 0;

    /// The audio thread's, whenever something has changed.
    void note(const std::vector<KeyVelocities>& played, const ControlStates& states,
              const Registration& registration);

private:
    enum class State : std::uint8_t { off, starting, on };

    const Organ& organ;
    std::atomic<State> state = State::off;
    std::vector<std::uint8_t> controls, swells;
    std::vector<KeyVelocities> keys;
};

} // namespace pallet
