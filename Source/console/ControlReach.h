#pragma once

#include "organ/Organ.h"

namespace pallet {

/// What combinations may do with a control.
struct ControlReach {
    std::uint32_t manuals = 0; ///< a bit for each whose divisionals reach it
    bool staysOn = false;      ///< it is on from the start, and no knob or piston could bring it back
};

std::vector<ControlReach> reachOfControls(const Organ& organ);

} // namespace pallet
