#pragma once

#include "loader/Instrument.h"

namespace pallet {

/// One of a pipe's attacks and one of its releases, by their places in the pipe's own lists.
struct JoinChoice {
    int pipe = none, attack = 0, release = none;
    bool operator==(const JoinChoice&) const = default;
};

/// The note by which a pipe's tail is shown.
inline constexpr double shortNoteSeconds = 0.1;

/// What such a note leaves in the room.
struct ShortTail {
    JoinChoice choice;       ///< the release that ends it
    double gainDb = 0;       ///< against that release as it was recorded
    double decaySeconds = 0; ///< to fall by 60 dB; 0 for a noise, and where there is no decay to measure
};

/// How well a pipe's release fits its sustain. Where it has several of either, the worst pair speaks for it.
struct ReleaseFit {
    enum class Kind : std::uint8_t { aligned, blended, ownNoise, noRelease, playsOnce };

    JoinChoice choice;
    Kind kind = Kind::playsOnce;
    std::string label;  ///< "Great/Trumpet 8' C4"
    double pitchHz = 0; ///< as recorded; 0 for noise
    double typicalMismatchDb = 0, worstMismatchDb = 0;
    double entryMs = 0; ///< the median over the sustain; negative before the cue
    double earlyMs = 0; ///< how much of that is because the pipe is closing at its cue
    LeadIn::Kind leadIn = LeadIn::Kind::absent;
    std::optional<ShortTail> shortTail; ///< none where such a note has no join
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

/// "opening" or "sustain"; empty for none.
std::string_view leadInName(LeadIn::Kind kind);

/// "-6.2 dB, 2.1 s".
std::string describeTail(const ShortTail& tail);

/// "3.10 ms before the cue".
std::string describeOffset(double frames, int rateHz);

} // namespace pallet
