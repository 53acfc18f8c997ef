#pragma once

#include "alignment/PartialTables.h"
#include "alignment/SlopeTable.h"

namespace pallet {

enum class JoinMethod : std::uint8_t {
    turned, ///< from before the cue, partial by partial, with a fade that was tried
    offset  ///< by one offset after the cue
};

/// The ways from one attack into one release, or into another attack's loop.
struct Handover {
    ReleaseMap map;
    SlopeTable table;
    TailLevel tail;
    HeldPartials held;       ///< its bytes are shared by the attack's hand-overs
    ReleasePartials release; ///< empty where nothing is turned

    [[nodiscard]] bool turns() const { return release.knots > 0; }
};

/// One recording of an attack, and what it may hand over to.
struct JoinSource {
    const HeldSound& held;
    int fileBits;
    std::vector<JoinTarget> targets;
};

/// A hand-over for each target of each source. Several sources are the microphones of one take, with their
/// targets in the same order; they get the same offsets, gains and fades.
std::vector<std::vector<Handover>> analyseJoins(std::span<const JoinSource> sources, double periodFrames,
                                                JoinMethod method, Arena& arena);

/// The share of a recording's size that its maps and partials may take together.
inline constexpr double mostAnalysisShare = 0.049;

/// For one of the `releases` that an attack meets, if the pipe has a usual number of partials.
std::size_t estimatePartialBytes(std::size_t heldFrames, int channels, int rateHz, int releases);

} // namespace pallet
