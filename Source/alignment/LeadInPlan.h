#pragma once

#include "alignment/Analyser.h"

namespace pallet {

/// A release, and the looped sound that it is the first to end.
struct Parting {
    const HeldSound& held;
    double periodFrames; ///< of the held sound; 0 for noise
    const Recording& release;
    FrameRange range;
    double longestNoteSeconds;
};

/// Where a lead-in comes from. The microphones of a take follow one plan, so that they stay in step.
struct LeadInPlan {
    LeadIn::Kind kind = LeadIn::Kind::absent;
    double periodFrames = 0; ///< in the release's frames
    std::size_t skippedFrames =
        0;               ///< of a fade-in or a silence at the release's start, which the lead-in covers too
    double position = 0; ///< the frame of the held sound that stands for the first that is not skipped

    /// There is none for a release that has a lead of its own, for a noise, or where none would fit.
    static LeadInPlan choose(const Parting& whole);

    [[nodiscard]] LeadIn make(const Parting& whole) const;
};

} // namespace pallet
