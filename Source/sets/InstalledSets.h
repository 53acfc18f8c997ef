#pragma once

#include <string>
#include <vector>

namespace pallet {

/// The sample sets in the folders where GrandOrgue and its packages keep them.
std::vector<std::string> installedSets();

/// The file's name, without the ID that packages are published with.
std::string shortName(const std::string& location);

} // namespace pallet
