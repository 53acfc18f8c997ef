#pragma once

#include "organ/Organ.h"

/// The steps of `layOutConsole`, in their order.
namespace pallet::layout {

bool isNoiseName(const std::string& name);

/// Tells the noises of the key action from the stops that speak.
void findNoises(Organ& organ);

/// Tells swell boxes from level sliders.
void findSwellBoxes(Organ& organ);

/// Finds what each drawstop works, and adds one for whatever only a piston reaches.
void findHandles(Organ& organ);

void nameDrawstops(Organ& organ);

} // namespace pallet::layout
