#pragma once

#include "console/midi/Binding.h"

#include <nlohmann/json_fwd.hpp>

namespace pallet {

/// By the names of PartNames.
using NamedBindings = std::map<std::string, MidiBindings>;

/// It also reads the single bindings of version 1.
NamedBindings bindingsFromJson(const nlohmann::json& parent, const char* key);
nlohmann::json bindingsToJson(const NamedBindings& bindings);

} // namespace pallet
