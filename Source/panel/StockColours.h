#pragma once

#include "panel/Picture.h"

namespace pallet {

/// 0xRRGGBB, before any shading, so that a stand-in looks alike in the window and on a tablet.
std::uint32_t mainColourOf(const StockPicture& stock);

} // namespace pallet
