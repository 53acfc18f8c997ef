#pragma once

#include "panel/Picture.h"

#include <juce_graphics/juce_graphics.h>

namespace pallet::ui {

/// Draws any stand-in but a wood, as vectors that fill the area.
void paintStock(juce::Graphics& g, const StockPicture& stock, juce::Rectangle<float> area);

} // namespace pallet::ui
