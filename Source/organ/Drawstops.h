#pragma once

#include "organ/Organ.h"

#include <span>

namespace pallet {

/// Works out the drawstops that the player sees, and adds spare general pistons where the set has few to set.
void layOutConsole(Organ& organ);

/// On or off for each of an organ's controls.
using ControlStates = std::vector<std::uint8_t>;

/// Settles the computed controls from the inputs, in one pass. Fit for the audio thread.
void evaluateControls(const Organ& organ, ControlStates& states);

ControlStates defaultStates(const Organ& organ);

/// The registration with just these drawn. A name is that of a drawstop, with or without its division, or of
/// a stop that one works; `all` is every speaking stop. An unknown name is an Error that offers the nearest.
ControlStates statesDrawing(const Organ& organ, std::span<const std::string> names);

} // namespace pallet
