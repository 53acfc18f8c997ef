#pragma once

#include "console/midi/Binding.h"
#include "organ/Organ.h"

/// The parts of an organ by the names that a player types. An unknown name is an Error that offers others.
namespace pallet {

/// Drawstops, with or without their division and by their former names too; failing those, any control.
std::vector<int> controlsNamed(const Organ& organ, const std::string& name);

/// By its name or its number; `pedal` is the pedal.
int manualNamed(const Organ& organ, const std::string& name);

std::vector<int> enclosuresNamed(const Organ& organ, const std::string& name);

/// What `pistonNamed` takes for each of the set's own. A divisional's has its division, as "Swell/2".
std::vector<std::string> pistonLabels(const Organ& organ);

/// One of the set's own, by its name, label or number; a control that springs back; any of the Slots by its
/// stored name, as "frame 002"; or "set", "cancel" or "gc". A piston that has one of those names is reached
/// by its own capitals.
MidiTarget pistonNamed(const Organ& organ, const std::string& name);

} // namespace pallet
