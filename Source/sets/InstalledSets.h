#pragma once

#include "base/Files.h"

#include <string>
#include <vector>

namespace pallet {

/// Whether a file is named as definitions and packages are.
bool namesASet(const fs::path& file);

/// The definitions and packages in a folder, and so many levels below it, in order.
std::vector<fs::path> setsIn(const fs::path& folder, int depth);

/// Where GrandOrgue may keep this user's sets and settings.
std::vector<fs::path> grandOrgueFolders();

/// The sample sets in the folders where GrandOrgue and its packages keep them.
std::vector<std::string> installedSets();

/// The file's name, without the ID that packages are published with.
std::string shortName(const std::string& location);

} // namespace pallet
