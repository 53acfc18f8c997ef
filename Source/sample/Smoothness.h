#pragma once

#include "sample/StoredAudio.h"

namespace pallet {

/// The frame from which on a cubic's error stays 82 dB under the recording's loudest stretch, as it does in a
/// bass flue or in a tail that has died down; past the end if there is none. `audio` includes its guards.
std::uint32_t findSmoothFrom(const Channels& audio);

} // namespace pallet
