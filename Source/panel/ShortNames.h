#pragma once

#include "organ/Organ.h"

namespace pallet {

/// Each drawstop's name as it stands under its division's heading: without what the heading already says, or
/// what all its neighbours begin with. Names that were distinct stay so.
std::vector<std::string> shortNames(const Organ& organ);

} // namespace pallet
