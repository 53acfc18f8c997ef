#pragma once

#include "sample/Attack.h"

#include <optional>

namespace pallet {

/// The period of a steady sound in frames, from 15 Hz up, or nothing for noise. The fundamental may be weak
/// or missing. `sustain` should have `periodWindowFrames` frames.
std::optional<double> estimatePeriod(const Channels& sustain, int rateHz);
std::size_t periodWindowFrames(int rateHz);

/// Of a power of two of frames under a Hann window, the channels added.
std::vector<float> powerSpectrum(const Channels& audio);

/// The period of a held sound's longest loop, or 0 for noise and for a sound with no loop.
double sustainPeriod(const HeldSound& held);

} // namespace pallet
