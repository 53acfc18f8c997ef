#pragma once

#include "loader/Instrument.h"

namespace pallet {

/// One of a pipe's attacks and one of its releases, by their places in the pipe's own lists.
struct JoinChoice {
    int pipe = none, attack = 0, release = none;
    bool operator==(const JoinChoice&) const = default;
};

/// How well a pipe's release fits its sustain. Where it has several of either, the worst pair speaks for it.
struct ReleaseFit {
    enum class Kind : std::uint8_t { aligned, blended, ownNoise, noRelease, playsOnce };

    JoinChoice choice;
    Kind kind = Kind::playsOnce;
    std::string label;  ///< "Great/Trumpet 8' C4"
    double pitchHz = 0; ///< as recorded; 0 for noise
    double typicalMismatchDb = 0, worstMismatchDb = 0;
    int sharedBy =
        0; ///< how many pipes play these recordings, given on the least retuned of them and 0 on the rest

    /// Whether the mismatches mean anything.
    [[nodiscard]] bool joins() const { return kind == Kind::aligned || kind == Kind::blended; }
    [[nodiscard]] std::string_view kindName() const;
};

/// Every pipe that speaks, the worst fit first; those with no join come last.
std::vector<ReleaseFit> rankReleases(const Instrument& instrument);

/// "A4 +3.1", in cents from equal temperament.
std::string describePitch(double pitchHz);

/// "3.10 ms before the cue".
std::string describeOffset(double frames, int rateHz);

} // namespace pallet
