#pragma once

#include "organ/Organ.h"

namespace pallet {

/// What combinations may do with a control.
struct ControlReach {
    std::uint32_t manuals = 0; ///< a bit for each whose divisionals reach it
    bool unreachable = false;  ///< once it has left its starting state, no knob and no Cancel brings it back
    bool onPistons = false;    ///< the builder's pistons move it both ways
};

std::vector<ControlReach> reachOfControls(const Organ& organ);

} // namespace pallet
