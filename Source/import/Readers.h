#pragma once

#include "base/Error.h"
#include "console/Console.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

inline void warnIfForAnother(const Organ& organ, const std::string& savedFor, const std::string& file,
                             Warnings& warnings) {
    if (!savedFor.empty() && savedFor != organ.name)
        warnings.add(file + ": was saved for \"" + savedFor + "\", so its stops may be others");
}

void importCmbCombinations(const IniFile& file, Console& console);
void importCmbBindings(const IniFile& file, Console& console, bool forSongs, Warnings& warnings);
void importYaml(const std::string& text, const std::string& name, Console& console, bool forSongs,
                Warnings& warnings);

} // namespace pallet
