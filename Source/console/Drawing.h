#pragma once

#include "organ/SwitchLogic.h"

#include <span>

namespace pallet {

/// The registration with just these drawn; `all` is every speaking stop. How the organ is set up stays as it
/// loads, unless a stop that was named could not sound so. With no names it is the organ's own registration.
/// Last, whatever is named in `retired` is put in.
ControlStates statesDrawing(const Organ& organ, std::span<const std::string> names,
                            std::span<const std::string> retired = {});

} // namespace pallet
