#pragma once

#include <juce_graphics/juce_graphics.h>

namespace pallet::ui {

/// That face, with any character that it lacks taken from an installed font that has it. Only JUCE 7 on Linux
/// needs this; elsewhere the face is returned as it is.
juce::Typeface::Ptr withFallback(juce::Typeface::Ptr face);

} // namespace pallet::ui
