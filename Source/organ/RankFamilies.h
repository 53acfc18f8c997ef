#pragma once

#include "organ/Organ.h"

namespace pallet {

/// For each rank, the first of those that may be recordings of the same pipes: the same knobs draw them, or
/// their names differ only in a microphone's place.
std::vector<int> rankFamilies(const Organ& organ);

/// Whether most of the shorter name begins or ends the other, as with "Flute A" and "Flute B".
bool areNamedAlike(const Rank& one, const Rank& other);

} // namespace pallet
