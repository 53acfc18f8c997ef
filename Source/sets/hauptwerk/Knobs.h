#pragma once

#include "sets/hauptwerk/Manuals.h"

namespace pallet::hauptwerk {

/// Finds what each of the organ's inputs is by moving it alone, and lists them as drawstops. Enclosures that
/// move nothing are hidden.
void listKnobs(const KeyWiring& wiring, Logic& logic, Organ& organ);

} // namespace pallet::hauptwerk
