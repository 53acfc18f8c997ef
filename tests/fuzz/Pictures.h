#pragma once

#include <string>
#include <vector>

namespace pallet::test {

void fuzzPicture(std::string_view bytes);
/// One of each kind that a panel can show.
std::vector<std::string> pictureSeeds();

} // namespace pallet::test
