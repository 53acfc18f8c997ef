#pragma once

#include "panel/Panel.h"
#include "plugin/Processor.h"

namespace pallet::ui {

void carryOut(const Command& command, Processor& processor);

/// What a label with this command shows.
std::string readOut(const Command& command, const Processor& processor, const LiveConsole& console);

} // namespace pallet::ui
