#pragma once

#include "organ/Organ.h"

#include <set>

namespace pallet {

/// "Division/Rank" for each rank, each different.
std::vector<std::string> rankLabels(const Organ& organ);

/// Those that saved trims go by.
std::vector<std::string> storedRankLabels(const Organ& organ);

/// These labels, with any that the first release spelled otherwise brought up to date.
std::set<std::string> presentRankLabels(const Organ& organ, const std::set<std::string>& names);

} // namespace pallet
