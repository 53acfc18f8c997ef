#pragma once

#include "alignment/ReleaseMap.h"
#include "sample/Attack.h"
#include "sample/Release.h"

namespace pallet {

/// The sound that a held one hands over to: a release, or another attack's sustain.
struct JoinTarget {
    const Channels& audio;
    FrameRange range;
    int rateHz;
    /// Cut from the same recording as the held sound, so no difference in level was meant.
    bool sameRecording = false;
};

/// Builds the map from a looped sound of the given period (0 for noise) into `target`.
ReleaseMap buildReleaseMap(const HeldSound& held, double periodFrames, const JoinTarget& target,
                           Arena& arena);

std::size_t estimateMapBytes(std::size_t heldFrames, int rateHz);

/// The first `frames` of the target at another rate and number of channels.
Channels conform(const JoinTarget& target, int rateHz, std::size_t channels, std::size_t frames);

} // namespace pallet
