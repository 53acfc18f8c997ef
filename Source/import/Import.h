#pragma once

#include "base/Files.h"
#include "console/Console.h"

namespace pallet {

/// Carries a player's GrandOrgue settings (`.cmb`, gzipped or not) or combinations (`.yaml`) over to a
/// console, and returns what could not be. An Error leaves the console as it was. With `forSongs` a file
/// plays the keyboards as their devices would, where channels tell them apart.
std::vector<std::string> importSettings(std::string_view bytes, const std::string& name, Console& console,
                                        bool forSongs = false);

/// The latest that GrandOrgue has saved for this organ on this computer; empty if there is none.
fs::path findGrandOrgueSettings(const Organ& organ);

} // namespace pallet
