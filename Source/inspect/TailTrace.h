#pragma once

#include "inspect/JoinStudy.h"

namespace pallet {

/// The level of a short note's tail from its key-up on, in dB against the pipe's sustain.
struct TailTrace {
    static constexpr float topDb = 10, bottomDb = -60;

    double stepSeconds = 0;
    std::vector<float> playedDb, recordedDb; ///< as the engine plays it, and the release at its own level

    /// From -1 at the bottom to 1 at the top, for drawing.
    [[nodiscard]] static float heightOf(float db);
    [[nodiscard]] double seconds() const { return stepSeconds * static_cast<double>(playedDb.size()); }
};

/// `study` may be of another of the pipe's releases than the one that ends a short note. Empty if that one
/// cannot be played.
TailTrace traceTail(const JoinStudy& study, const ShortTail& tail);

} // namespace pallet
