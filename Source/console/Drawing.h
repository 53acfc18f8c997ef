#pragma once

#include "organ/SwitchLogic.h"

#include <span>

namespace pallet {

/// The registration with just these drawn. A name is that of a drawstop, with or without its division, or of
/// a stop that one works; `all` is every speaking stop. An unknown name is an Error that offers the nearest.
ControlStates statesDrawing(const Organ& organ, std::span<const std::string> names);

} // namespace pallet
