#pragma once

#include "sets/grandorgue/panels/PanelListing.h"

namespace pallet::definition {

/// Gives everything that is listed its place, its pictures and its lettering. A panel that states no size is
/// left out.
void layOutPanels(const Context& context, std::span<const PanelListing> listings, Panels& panels,
                  Warnings& warnings);

} // namespace pallet::definition
