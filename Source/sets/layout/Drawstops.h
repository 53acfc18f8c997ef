#pragma once

#include "organ/Organ.h"
#include "panel/Panel.h"

namespace pallet {

/// Works out the drawstops, pedals and sliders that the player sees, and adds spare general pistons where the
/// set has few to set.
void layOutConsole(Organ& organ, Panels& panels);

} // namespace pallet
