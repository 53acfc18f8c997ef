#pragma once

#include "organ/Organ.h"

namespace pallet {

/// The keyboards that an organ is fitted to. Both of the larger ones have 32 pedals.
enum class Compass : std::uint8_t { own, keys61, keys88 };

/// Gives every manual at least that compass. A stop that reaches an end of its division goes on from there
/// with copies of its nearest pipe, for two octaves at most, and the gaps of a short octave are filled
/// likewise. The copies share their recordings, and so their release maps.
void extendCompass(Organ& organ, Compass compass);

} // namespace pallet
