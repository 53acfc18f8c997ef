#pragma once

#include "alignment/ReleaseMap.h"
#include "alignment/TailLevel.h"

#include <limits>

namespace pallet {

/// Two sounds that are less alike than this cannot be brought into phase by an offset.
inline constexpr float leastUsefulCorrelation = 0.45f;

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
    double longestNoteSeconds = std::numeric_limits<double>::infinity(); ///< that it ends
    Decay decay;

    [[nodiscard]] bool isRelease() const { return framesToItsCredit > 0; }
};

/// The part of a looped sound that a release should resemble: the sustain, unless it ends only short notes.
FrameRange stretchBefore(const HeldSound& held, double longestNoteSeconds);

/// Builds the map from a looped sound of the given period (0 for noise) into `target`.
ReleaseMap buildReleaseMap(const HeldSound& held, double periodFrames, const JoinTarget& target,
                           Arena& arena);

std::size_t estimateMapBytes(std::size_t heldFrames, int rateHz);

/// So many frames of the target, from `before` ahead of its range, at another rate and with at least so many
/// channels.
Channels conform(const JoinTarget& target, int rateHz, std::size_t channels, std::size_t frames,
                 std::size_t before = 0);

} // namespace pallet
