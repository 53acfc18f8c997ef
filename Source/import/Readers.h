#pragma once

#include "base/Error.h"
#include "console/Console.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

void importCmbCombinations(const IniFile& file, Console& console);
void importCmbBindings(const IniFile& file, Console& console, bool anyDevice, Warnings& warnings);
void importYaml(const std::string& text, const std::string& name, Console& console, Warnings& warnings);

} // namespace pallet
