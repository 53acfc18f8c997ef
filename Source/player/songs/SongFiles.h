#pragma once

#include "base/Files.h"
#include "state/Preferences.h"

#include <ctime>

namespace pallet {

/// Whether a file is named as MIDI files are.
bool namesASong(const fs::path& file);
/// As a list shows it, without reading it.
std::string nameOfSong(const std::string& location);

/// The player's choice, or else `Pallet` in their folder of music. It may not exist yet.
fs::path recordingsFolder(const Preferences& preferences);
/// A name for that moment, under which neither medium has a file yet.
fs::path datedRecording(const fs::path& folder, RecordingMedium medium, std::time_t moment);

/// The demo piece, the songs that were opened lately by name, and then the MIDI files among the recordings,
/// the latest first.
std::vector<std::string> songsAtHand(const Preferences& preferences);

} // namespace pallet
