#pragma once

#include "alignment/ReleaseMap.h"
#include "alignment/Turning.h"
#include "sample/Attack.h"

namespace pallet {

/// Tries key-ups in the speech and in the sustain with fades of several lengths, on the partials' envelopes,
/// and gives the map the best for each. Returns whether turning helped.
bool tryFades(ReleaseMap& map, std::span<const Microphone> microphones, const HeldSound& held);

} // namespace pallet
