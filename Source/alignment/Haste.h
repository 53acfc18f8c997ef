#pragma once

#include "alignment/Turning.h"

#include <vector>

namespace pallet {

/// How fast each turned partial should glide back at each knot of a release: `ReleasePartials::haste`.
///
/// Gliding detunes a partial, so a steady one should take its time. But one whose pitch is falling spreads
/// between its neighbours, where two different turns cancel. This is the least sum of both harms.
std::vector<char> planHaste(std::span<const Microphone> microphones, int rateHz);

} // namespace pallet
