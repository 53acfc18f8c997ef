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
    std::size_t leadFrames = 0; ///< how far before the range it may be entered
    /// The share of a release's length that this hand-over's analysis is set against; 0 for another attack.
    double framesToItsCredit = 0;

    [[nodiscard]] bool isRelease() const { return framesToItsCredit > 0; }
};

/// Builds the map from a looped sound of the given period (0 for noise) into `target`.
ReleaseMap buildReleaseMap(const HeldSound& held, double periodFrames, const JoinTarget& target,
                           Arena& arena);

std::size_t estimateMapBytes(std::size_t heldFrames, int rateHz);

/// So many frames of the target, from `before` ahead of its range, at another rate and with at least so many
/// channels.
Channels conform(const JoinTarget& target, int rateHz, std::size_t channels, std::size_t frames,
                 std::size_t before = 0);

} // namespace pallet
