#pragma once

#include "console/MoveLog.h"
#include "song/Song.h"

namespace pallet {

/// Turns the channels and NRPNs of a recording, GrandOrgue's or Pallet's, into moves of this organ's parts,
/// which no binding affects. Any other song stays as it is.
Song replayedOn(const Organ& organ, Song song);

/// A MIDI file in GrandOrgue's layout, with a tick for each frame.
std::string writeRecording(const Organ& organ, std::span<const MoveLog::Entry> entries, std::uint64_t frames,
                           int rateHz);

} // namespace pallet
