#pragma once

#include "organ/Organ.h"

namespace pallet {

/// On or off for each of an organ's controls.
using ControlStates = std::vector<std::uint8_t>;

/// What a computed control's inputs make of it.
bool computedState(const Control& control, const ControlStates& states);

/// Settles the computed controls from the inputs, in one pass. Fit for the audio thread.
void evaluateControls(const Organ& organ, ControlStates& states);

ControlStates defaultStates(const Organ& organ);

} // namespace pallet
