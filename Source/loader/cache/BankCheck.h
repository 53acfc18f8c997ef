#pragma once

#include "loader/Sounds.h"

namespace pallet {

/// Whether a voice would stay inside the bank's audio and come to an end. A checksum shows only that a cache
/// is as it was written, not that what was written made sense.
bool safeToPlay(const Sounds& bank);

} // namespace pallet
