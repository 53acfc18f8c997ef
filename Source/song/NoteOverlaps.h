#pragma once

#include "song/Song.h"

namespace pallet {

/// Turns what a file holds into what a player would do, so that a keyboard which follows its latest message
/// plays it right. A key is down for as long as any note holds it; at one moment keys come up before others
/// go down; and a note with no end of its own ends when its key next comes up. The cost is that of the events
/// alone.
std::vector<Song::Event> resolveOverlaps(std::span<const Song::Event> events, const CancelCheck& checkCancel);

} // namespace pallet
