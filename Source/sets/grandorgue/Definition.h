#pragma once

#include "sets/SetFiles.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

struct DefinitionText {
    std::string name, bytes;
    std::string encoding; ///< empty to work it out
};

/// Reads a GrandOrgue organ definition, with the settings shipped beside it if there are any.
Organ readDefinition(const DefinitionText& text, const IniFile* shipped, SetFiles& files, Warnings& warnings);

/// The `.cmb` file of settings that a builder may ship beside a definition, or null.
std::unique_ptr<IniFile> readSettingsBeside(SetFiles& files, const std::string& definition,
                                            Warnings& warnings);

} // namespace pallet
