#pragma once

#include "base/Error.h"
#include "console/ConsoleParts.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

void importCmbCombinations(const IniFile& file, ConsoleParts& console);
void importCmbBindings(const IniFile& file, ConsoleParts& console, bool anyDevice, Warnings& warnings);
void importYaml(const std::string& text, const std::string& name, ConsoleParts& console, Warnings& warnings);

} // namespace pallet
