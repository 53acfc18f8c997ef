#pragma once

#include "panel/Picture.h"

#include <optional>

namespace pallet::definition {

/// One of GrandOrgue's own pictures, as a file key may name it: "../GO:drawstop03_on".
std::optional<StockPicture> stockPictureNamed(std::string_view written);

/// As 0xRRGGBB.
std::uint32_t colourNamed(std::string_view written, std::uint32_t usual);

} // namespace pallet::definition
