#pragma once

#include "console/midi/Binding.h"

#include <span>

namespace pallet {

/// What the player has done on a device while a control was being learnt.
struct Gesture {
    std::string device;
    std::vector<Signal> signals; ///< of one message
};

/// What kind of thing is being learnt.
enum class Lesson : std::uint8_t { keyboard, keyRange, shoe, stop, piston };

/// Whether a lesson listens to such a signal.
bool suits(Lesson lesson, Signal signal);
/// How long after the latest gesture it is plain that no other will follow.
double patienceSeconds(Lesson lesson, std::span<const Gesture> gestures);

/// Works out the type of message from the gestures: a stop on and then off, a piston pressed, a shoe moved
/// from end to end and left open, a key, or the lowest and the highest key. There is at least one.
MidiBindings inferBindings(Lesson lesson, std::span<const Gesture> gestures);

/// What to send so that the lamp or the drawstop that sent these follows.
MidiBindings matchingOutputs(const MidiBindings& inputs);

} // namespace pallet
