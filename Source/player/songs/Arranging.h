#pragma once

#include "console/Console.h"
#include "song/SongPlayer.h"

namespace pallet {

/// The notes of one MIDI channel, or those that a recording has of one manual.
struct SongPart {
    int lane = 0; ///< the channel, or `midiChannels` plus the manual
    std::string title;
    int notes = 0, lowestNote = 127, highestNote = 0;
    std::string usualDivision; ///< empty where nothing answers it
    std::optional<int> manual; ///< as the player has chosen; `none` for silence

    bool operator==(const SongPart&) const = default;
};

/// With a recording's channels turned into this console's.
Song fittedTo(const Console& console, Song song);
/// Of a song that has been fitted.
std::vector<SongPart> partsOf(const Song& song, const Console& console);
/// That song with each part on its manual. The console's own channels stay as they are.
Score arrange(Song song, std::span<const SongPart> parts, const Console& console);

} // namespace pallet
