#pragma once

#include "inspect/JoinStudy.h"

namespace pallet {

/// How a join fares band by band, over a few key-ups in the sustain.
struct BandFit {
    BandError worst;
    double unturnedDb = 0;       ///< the worst with the offset alone
    double unturnedPosition = 0; ///< where that was
    /// A frame of the release's file, before its cue, from which it fits plainly better.
    std::optional<std::uint32_t> betterCue;

    [[nodiscard]] double turningGainDb() const { return unturnedDb - worst.db; }
};

/// The study must have a join.
BandFit fitByBand(const JoinStudy& study);

/// The level of one partial through a key-up, in dB against its level when the key came up.
struct PartialTrace {
    double hz = 0, stepSeconds = 0;
    std::size_t keyUpStep = 0;
    std::vector<float> unturnedDb, turnedDb;
};

/// Of the partial that turning helps most; empty for a pipe that is not turned.
PartialTrace tracePartial(const JoinStudy& study, double position);

} // namespace pallet
