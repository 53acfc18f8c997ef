#pragma once

#include "organ/PipeTraits.h"
#include "sample/Recording.h"

namespace pallet::hauptwerk {

/// A sine, for a waveform that cannot be had.
Waveform standInWaveform();

/// From the loop of a file whose channels are the pitch and the first partial's level. `upper` has the level
/// of the upper partials, or is null. The deviations are centred, so that a tremulant leaves a pipe in tune.
Waveform waveformOf(const Recording& main, const Recording* upper);

} // namespace pallet::hauptwerk
