#include "console/MoveLog.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pallet {

void MoveLog::note(const std::vector<KeyVelocities>& played, const ControlStates& states,
                   const Registration& registration) {
    auto was = State::starting;
    const bool opens = state.compare_exchange_strong(was, State::on);
    if (was == State::off)
        return;
    if (opens) {
        frames = 0;
        std::ranges::fill(keys, KeyVelocities{});
    }
    const auto write = [&](MidiMessage::Move what, int part, std::uint8_t& known, int value, bool anyway) {
        if (std::exchange(known, static_cast<std::uint8_t>(value)) == value && !anyway)
            return;
        if (!entries.push(1, [&](std::size_t /*index*/) {
                return Entry{frames, MidiMessage::move(what, part, value)};
            }))
            overflowed = true;
    };
    for (int control = 0; control < countOf(controls); ++control)
        if (organ.controls[control].isInput())
            write(MidiMessage::controlMove, control, controls[control], states[control] != 0 ? 127 : 0,
                  opens);
    for (int enclosure = 0; enclosure < countOf(swells); ++enclosure)
        write(MidiMessage::swellMove, enclosure, swells[enclosure],
              static_cast<int>(std::lround(127 * registration.swell(enclosure))), opens);
    for (int manual = 0; manual < countOf(keys); ++manual)
        for (int key = 0; key < organ.manuals[manual].keys; ++key)
            write(MidiMessage::keyMove, manual * midiNotes + ((organ.manuals[manual].firstNote + key) & 127),
                  keys[manual][key], played[manual][key], false);
}

} // namespace pallet
