#pragma once

#include "base/Random.h"
#include "loader/SoundBank.h"

namespace pallet {

enum class Alignment : std::uint8_t {
    best,  ///< by the release map
    table, ///< by one frame's value and slope
    off    ///< at the cue
};

inline constexpr std::array<std::string_view, 3> alignmentNames{"best", "table", "off"};

/// How an attack that has reached `frame` hands over. Fit for the audio thread.
Join chooseJoin(const Attack& attack, const Handover& handover, double frame, Alignment alignment);

/// The index of the attack that suits best, or `none`; equals are drawn by lot. Fit for the audio thread.
int chooseAttack(const Pipe& pipe, int velocity, double pauseMs, bool tremulant, Random& random);

/// Likewise the release after a note of `heldMs`, of which there may be none. One from the other state of
/// the tremulant is the last resort.
int chooseRelease(const Pipe& pipe, const PipeSound& sound, const SoundBank& bank, int attack, bool tremulant,
                  double heldMs, Random& random);

/// How long a tail may last after a note that was too short to fill the room, or 0 for as long as it is.
double shortenedTailMs(const Release& release, double heldMs);

} // namespace pallet
