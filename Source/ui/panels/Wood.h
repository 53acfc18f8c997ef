#pragma once

#include <juce_graphics/juce_graphics.h>

namespace pallet::ui {

/// A seamless board for one of the woods 1 to 64, with twice the pixels of a panel's tile. The odd ones have
/// upright grain.
juce::Image woodTile(int number);

} // namespace pallet::ui
