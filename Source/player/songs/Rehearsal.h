#pragma once

#include "song/SongPlayer.h"
#include "state/ConsoleState.h"

namespace pallet {

/// Finds how a song has the console at any moment, by playing it silently on another. A piston or a toggle
/// means nothing without what came before it, so that is the only way. Not for the audio thread.
class Rehearsal {
public:
    /// The song begins with the console as it is now.
    explicit Rehearsal(const Console& console);

    /// Puts the setter where the song has it just before that moment, and returns the moves that do so for
    /// the stops and shoes. What the song never touches is left to the player.
    std::vector<MidiMessage> goTo(double seconds, const Score& score, Console& console) const;

private:
    ConsoleState start;
    bool tuttiAtStart;
};

} // namespace pallet
