#pragma once

#include "import/TemperamentFile.h"
#include "player/Player.h"

/// The player's own temperament, to and from files. A fault becomes a notice. Any thread but the audio
/// thread.
namespace pallet {

/// A file that cannot be read changes nothing.
void openTemperament(Player& player, const fs::path& file);
void saveTemperament(Player& player, const fs::path& file);

} // namespace pallet
