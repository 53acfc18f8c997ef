#pragma once

#include "engine/LiveConsole.h"

namespace pallet {

/// What the status line says of how the organ copes with the processor, the disk and the memory.
class Strain {
public:
    struct Report {
        std::string brief, explained; ///< the first is empty if there is nothing to say
        bool heard = false;           ///< whether the sound has suffered
    };

    /// Call it a few times a second.
    Report follow(const LiveConsole& console, double nowSeconds);

private:
    int seenTailsCut = 0;
    std::optional<double> cutAtSeconds;
};

} // namespace pallet
