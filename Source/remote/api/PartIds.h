#pragma once

#include "console/Handles.h"

#include <optional>

/// What the interface calls things. Clients rely on these, so they must not change within a version.
namespace pallet::remote {

/// "next", "tutti", "piston-3" or "swell-1"; empty for nothing.
std::string idOf(MidiTarget part);
std::optional<MidiTarget> partWithId(const Handles& handles, std::string_view id);
/// Whether it is pressed, and is no drawstop.
bool isButton(MidiTarget part);

/// Of an organ or a song. It stays the same for as long as the file's place does, and does not tell that.
std::string idOfFile(const std::string& location);

} // namespace pallet::remote
