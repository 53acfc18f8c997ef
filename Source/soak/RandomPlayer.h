#pragma once

#include "base/Random.h"
#include "engine/Stage.h"

namespace pallet {

/// A seeded organist with no taste, for the soak and the property tests: keys, stops, couplers, tremulants,
/// pistons, swell pedals and tunings, in any order and at any speed. Fit for the audio thread.
class RandomPlayer {
public:
    explicit RandomPlayer(std::uint64_t seed) : random(seed) {}

    /// Does one thing to the stage's engine or to `performance`, and returns the seconds until the next.
    double move(Stage& stage, Performance& performance);

    /// Lifts each key that it holds, by a message of its own.
    void liftHands(Stage& stage);

private:
    void moveFinger(Stage& stage, const Organ& organ);
    void changeRegistration(LiveConsole& console);
    void changeTuning(Tuning& tuning);

    Random random;
    std::array<MidiMessage, 8> fingers{}; // the note-on that each holds
};

} // namespace pallet
