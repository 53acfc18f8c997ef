#pragma once

#include "console/Console.h"
#include "song/Song.h"

namespace pallet {

/// How a song's notes reach a manual.
struct WayIn {
    int channel = 0, shift = 0;
};
std::optional<WayIn> wayInto(const Console& console, int manual);

/// Whether it belongs to a keyboard, as a note or its swell pedal does.
bool goesWithKeys(MidiMessage message);
/// Such a message by that way; of status 0 if there is none, or if the note falls outside MIDI's.
MidiMessage sentBy(std::optional<WayIn> way, MidiMessage message);

/// Hauptwerk records the pedal on channel 1 and the manuals from 2. This moves them to the channels that
/// those have on the console, and leaves any other song alone.
void fitHauptwerkChannels(const Console& console, Song& song);

} // namespace pallet
