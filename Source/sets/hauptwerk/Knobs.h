#pragma once

#include "sets/hauptwerk/Manuals.h"

namespace pallet::hauptwerk {

/// Finds what each of the organ's inputs is by moving it alone, and lists them as drawstops. This gives the
/// hosts' slots and the stored labels, so what it makes of the first stops must never change.
void listKnobs(const KeyWiring& wiring, Logic& logic, Organ& organ);

/// Finds what they are anew, once the organ is whole. New ones get the next slots.
void reviseKnobs(const KeyWiring& wiring, Logic& logic, Organ& organ);

} // namespace pallet::hauptwerk
