#pragma once

#include "organ/SetFiles.h"

namespace pallet {

/// Reads a GrandOrgue organ definition, with the settings shipped beside it if there are any.
Organ readDefinition(const IniFile& file, const IniFile* shipped, SetFiles& files);

} // namespace pallet
