#pragma once

#include "base/Parallel.h"
#include "console/Midi.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pallet {

/// A MIDI file with its tracks merged and its tempo changes worked in.
struct Song {
    struct Event {
        double seconds;
        MidiMessage message;
    };
    std::vector<Event> events; ///< in order, and through `resolveOverlaps`
    double endSeconds = 0;     ///< of the longest track
    std::vector<std::string> warnings;
    std::vector<std::string> assignments; ///< of a recording, for `replayedOn`
    bool fromHauptwerk = false;           ///< it opens as its recordings do, whose first channel is the pedal
    std::string title;                    ///< empty unless the file has one
};

inline constexpr std::string_view demoSongName = "demo";

/// Reads a standard MIDI file of format 0 or 1, bare or in a RIFF wrapper. JUCE's reader cannot serve: it
/// reorders the notes of one moment, and so leaves a note of no length sounding.
Song readSong(std::string_view bytes, const std::string& name, const Progress& progress = {});

/// A MIDI file, or the built-in piece for `demo`.
Song openSong(const std::string& name, const Progress& progress = {});

} // namespace pallet
