#pragma once

#include "sample/Recording.h"

namespace pallet {

/// What a synthetic pipe sounds like.
struct Tone {
    std::vector<double> harmonicsDb{0};
    double slopeDb = -12; ///< an octave, past the listed harmonics
    double evenDb = 0;    ///< added to the even ones among those
    double speechPeriods = 12;
    double chiffDb = -24, windDb = -48;
    double wanderCents = 0.7;
};

struct SynthesisPlan {
    double note = 60;
    int rateHz = 48000, bits = 16;
    double levelDb = -21; ///< RMS of the sustain
    double attackSeconds = 0.6, loopSeconds = 1.1;
    double roomSeconds = 1.9; ///< to fall by 60 dB, and the length of the release
    std::uint64_t seed = 1;

    /// The markers and length of the recording that `synthesisePipe` would make.
    [[nodiscard]] RecordingHeader header() const;
};

/// An ordinary stereo recording of a pipe that does not exist: speech, wind, a wandering pitch, a loop, and a
/// release into a room.
Recording synthesisePipe(const Tone& tone, const SynthesisPlan& plan);

} // namespace pallet
