#pragma once

#include "console/Console.h"

/// GrandOrgue's MIDI settings, whichever kind of file they come in.
namespace pallet {

/// The section that each part has in a `.cmb`.
std::vector<std::pair<std::string, MidiTarget>> cmbSections(const Organ& organ);

/// One event of a part's list.
struct TheirEvent {
    enum Field : std::uint8_t { channel, key, low, high, debounce, first, last, shift, length };

    std::string type, device;
    std::function<int(Field, int lowest, int highest, int usual)> number;
};

/// Empty for an event that GrandOrgue would never act on, and none for a type that Pallet lacks.
std::optional<MidiBindings> bindingsFor(const TheirEvent& event, MidiTarget target, MidiMap::Way way,
                                        const Organ& organ);

/// They replace those parts' own. `forSongs` lets a file play the keyboards, where their channels tell them
/// apart.
void bindTheirs(Console& console, const BindingsByTarget& theirs, MidiMap::Way way, bool forSongs);

} // namespace pallet
