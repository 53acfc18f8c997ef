#pragma once

#include "sample/Attack.h"
#include "sample/Release.h"

#include <array>

namespace pallet {

/// No release is raised by more than this.
inline constexpr double mostJoinGain = 4;

/// How a release dies away once its pipe has closed.
struct Decay {
    float powerRate = 0; ///< the power falls by a factor of e in 1 / this seconds; 0 if it does not fall
    /// 1 where what follows the closing is a room's, and 0 where it is faint or may be the pipe's own
    /// ringing.
    float roomShare = 0;

    /// A noise, whose period is 0, has no room.
    static Decay measure(const Channels& audio, FrameRange range, double periodFrames, int rateHz);

    /// To fall by 60 dB.
    [[nodiscard]] double seconds() const;
};

/// The gain that a release keeps after a note of any length. A room decays at its own rate however short the
/// note, but from no higher than the note had filled it.
struct TailLevel {
    static constexpr std::size_t knots = 24;
    static constexpr double shortestSeconds = 0.01, longestSeconds = 6;

    Decay decay;
    std::array<float, knots> gains{}; ///< after notes whose lengths are in equal ratios

    /// A release for notes of up to `longestNoteSeconds` was itself recorded in a room that was not yet full.
    static TailLevel build(const HeldSound& held, double periodFrames, Decay decay,
                           double longestNoteSeconds);

    /// For a release that is entered at `joinGain`, which is what it keeps where there is no room. The note's
    /// length is at the recording's speed. Fit for the audio thread.
    [[nodiscard]] float gainAfter(double noteSeconds, float joinGain) const;
};

} // namespace pallet
