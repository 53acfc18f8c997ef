#pragma once

#include "sample/Recording.h"

namespace pallet {

/// Impulse responses for the reverb, scaled so that a room gives back about as much power as it is sent.
Recording syntheticRoom();
/// Mono, stereo or true stereo. Throws an Error for a file that is not audio, is silent or is too long.
Recording readRoom(const std::string& path);

/// The room's channels at another rate, giving back the same level.
std::vector<std::vector<float>> responseAt(const Recording& room, double rateHz);

} // namespace pallet
