#pragma once

#include "alignment/JoinAnalysis.h"
#include "organ/Compass.h"

#include <set>

namespace pallet {

struct LoadOptions {
    MemoryMode memory = MemoryMode::automatic;
    std::uint64_t memoryLimitBytes = 0; ///< 0 for whatever is free
    bool useCache = true;
    std::set<std::string> unloadedRanks; ///< by `rankLabels`, or by bare name
    std::string encoding;                ///< of the definition; empty to work it out
    JoinMethod joins = JoinMethod::turned;
    Compass compass = Compass::own;

    bool operator==(const LoadOptions&) const = default;
};

} // namespace pallet
