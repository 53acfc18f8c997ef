#pragma once

#include "organ/Voicing.h"

#include <nlohmann/json_fwd.hpp>

namespace pallet {

Voicing voicingFromJson(const nlohmann::json& json);
nlohmann::json voicingToJson(const Voicing& voicing);

} // namespace pallet
