#pragma once

#include <string>
#include <vector>

namespace pallet {

/// The sample sets in the folders where GrandOrgue and its packages keep them.
std::vector<std::string> installedSets();

} // namespace pallet
