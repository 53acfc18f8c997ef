#pragma once

#include "console/midi/Binding.h"
#include "sets/hauptwerk/Levels.h"

namespace pallet::hauptwerk {

/// Makes the organ's pistons, and returns what each button works, by its leading switch.
std::map<int, MidiTarget> makePistons(const Tables& tables, const Network& network, Logic& logic,
                                      const Levels& levels, Organ& organ);

} // namespace pallet::hauptwerk
