#pragma once

#include "base/Random.h"
#include "engine/voices/Voice.h"
#include "loader/SoundBank.h"

namespace pallet {

enum class Alignment : std::uint8_t {
    best,  ///< by the release map, and turned where the analysis has the partials
    table, ///< by one frame's value and slope
    off    ///< at the cue
};

/// Whose crossfade holds where a release aligns. Builders state long ones to hide other players' joins.
enum class Fades : std::uint8_t { measured, set };

/// What a short note leaves: the room's whole decay at the level that it reached, or a decay that is cut
/// short.
enum class Tails : std::uint8_t { whole, shortened };

/// The fade in output frames, of which each takes `step` of the held sound's.
double fadeLength(const Join& join, const Handover& handover, const ReleaseChoice& choice, Fades fades,
                  double step, double rateHz);

/// Sets `turner` to work on the tail of a join, and lets the fade count on what that gains.
void turnRelease(Voice& held, Voice& tail, Turner& turner, const Turn& turn, const Microphone& microphone,
                 double offset);

/// Has the tail of a join glide from the held sound's level to the one that the note has left in the room.
void settleTail(Voice& tail, const Join& join, const TailLevel& level, double noteSeconds,
                double outputRateHz);

/// How a held voice hands over from where it is. Fit for the audio thread.
Join chooseJoin(const Handover& handover, const Voice& held, Alignment alignment);

/// The way from `frame` of an attack into its spare loop. `map` is an aligned one of that attack's, or null.
Join chooseSpareJoin(const Attack& attack, const ReleaseMap* map, double frame);

/// The index of the attack that suits best, or `none`; equals are drawn by lot. `choice` is where the
/// pipe's chooser stands. Fit for the audio thread.
int chooseAttack(const Pipe& pipe, int velocity, double pauseMs, bool tremulant, int choice, Random& random);

/// Likewise the release after a note of `heldMs`, of which there may be none. One from the other state of
/// the tremulant is the last resort.
int chooseRelease(const Pipe& pipe, const PipeSound& sound, const SoundBank& bank, int attack, bool tremulant,
                  double heldMs, int choice, Random& random);

/// How long a shortened tail may last after a note that was too short to fill the room, or 0 for as long as
/// it is.
double shortenedTailMs(const Release& release, double heldMs);

} // namespace pallet
