#pragma once

#include "organ/Organ.h"

namespace pallet {

/// What switching an input on can do to one control, through whatever logic lies between them.
struct Influence {
    int control = none;
    bool raises = false, lowers = false;
    bool needed = false; ///< in one of the input's positions the control is off, whatever else is done
};

/// For each input, the controls that it bears on, itself among them. Empty for computed controls.
std::vector<std::vector<Influence>> traceInfluences(const Organ& organ);

} // namespace pallet
