#pragma once

#include "engine/LiveConsole.h"
#include "song/Unheard.h"

namespace pallet {

/// Why a song that has been played on this console came out silent, or nothing if it did not.
std::optional<Unheard> explainSilence(const Song& song, const LiveConsole& console, double gainDb,
                                      float peak);

} // namespace pallet
