#pragma once

#include "console/Console.h"
#include "loader/Instrument.h"

namespace pallet {

/// A key-up as the engine met it, small enough to pass between threads whole.
struct KeyUp {
    std::uint32_t pipe : 18 = 0, attack : 7 = 0, release : 7 = 0; ///< the last two in the pipe's own lists
    float position = -1; ///< in the attack's file; negative for none yet
};

/// A console with its instrument: where the player and the engine meet, from any thread and without a lock.
/// It outlives an engine, so a change of sample rate loses nothing.
class LiveConsole : public Console {
public:
    explicit LiveConsole(std::shared_ptr<const Instrument> loaded)
        : Console(loaded->organ), instrument(std::move(loaded)), sags(organ.windchests.size()) {}

    /// Has what is drawn loaded and kept in memory first. Not for the audio thread.
    void preferDrawn() const {
        ControlStates states(organ.controls.size());
        registration.read(states);
        instrument->prefer(states);
    }

    const std::shared_ptr<const Instrument> instrument;

    // Written by the engine.
    std::vector<std::atomic<float>> sags; ///< the share of its pressure that each chest has lost
    std::atomic<int> voices = 0;
    std::atomic<int> lateVoices = 0;           ///< for which the disk was late, all told
    std::atomic<int> tailsCut = 0;             ///< for want of time, all told
    std::atomic<int> restingPipes = 0;         ///< held, and silent for want of time
    std::atomic<std::size_t> decoderBytes = 0; ///< what the coded tails take, beyond the bank
    std::atomic<int> lastPressed = none;       ///< a pipe that speaks
    std::atomic<KeyUp> lastKeyUp;
    static_assert(std::atomic<KeyUp>::is_always_lock_free);
};

} // namespace pallet
