#pragma once

#include <string_view>

/// What can be told of a MIDI track's bytes from where its events can no longer be read.
namespace pallet {

/// Whether a tempo, or a note with its own status byte, could lie in them.
bool mayHoldMusic(std::string_view bytes);

/// Whether they are texts to the end, whatever lengths those claim. They begin with a text's status byte.
bool isOnlyText(std::string_view bytes);

} // namespace pallet
