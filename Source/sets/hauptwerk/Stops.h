#pragma once

#include "sets/hauptwerk/Manuals.h"

namespace pallet::hauptwerk {

/// Makes the organ's stops: of the definition's own, of the keys' ways to pallets, and of the pallets that
/// knobs open.
void makeStops(const Tables& tables, const Network& network, const Keyboards& keyboards,
               const KeyTracer& tracer, const KeyWiring& wiring, Logic& logic, Ranks& ranks, Organ& organ);

} // namespace pallet::hauptwerk
