#pragma once

#include "sets/SetFiles.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

/// Reads a GrandOrgue organ definition, with the settings shipped beside it if there are any.
Organ readDefinition(const IniFile& file, const IniFile* shipped, SetFiles& files);

/// The `.cmb` file of settings that a builder may ship beside a definition, or null.
std::unique_ptr<IniFile> readSettingsBeside(SetFiles& files, const std::string& definition,
                                            Warnings& warnings);

} // namespace pallet
