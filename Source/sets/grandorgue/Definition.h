#pragma once

#include "sets/SetFiles.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

struct DefinitionText {
    std::string name, bytes;
    Reading reading;
};

/// Reads a GrandOrgue organ definition, with the settings shipped beside it if there are any.
void readDefinition(const DefinitionText& text, const IniFile* shipped,
                    const std::shared_ptr<SetFiles>& files, SampleSet& set);

/// The `.cmb` file of settings that a builder may ship beside a definition, or null.
std::unique_ptr<IniFile> readSettingsBeside(SetFiles& files, const std::string& definition,
                                            Warnings& warnings);

} // namespace pallet
