#pragma once

#include "organ/Organ.h"

/// Hosts automate drawstops by their place, and saved state finds them by their label, both as Pallet's first
/// release gave them. What these functions return must therefore never change.
namespace pallet {

FormerNames formerNamesOf(const Organ& organ);

/// That release's drawstops in order, with `control` and `formerLabel`. It needs `organ.former`.
std::vector<Drawstop> formerDrawstops(const Organ& organ);

} // namespace pallet
