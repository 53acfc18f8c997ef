#pragma once

#include "organ/Organ.h"

namespace pallet {

/// On or off for each of an organ's controls.
using ControlStates = std::vector<std::uint8_t>;

/// What a computed control's inputs make of it.
bool computedState(const Control& control, const ControlStates& states);

/// Likewise, from how many of them are on.
bool computedFromCount(const Control& control, std::ptrdiff_t on);

/// Settles the computed controls from the inputs, in one pass. Fit for the audio thread.
void evaluateControls(const Organ& organ, ControlStates& states);

ControlStates defaultStates(const Organ& organ);

/// The value of a term or a drive, from positions of 0 to 127.
float valueOf(const Follower::Term& term, std::span<const float> positions);
float valueOf(const Follower::Drive& drive, std::span<const float> positions);

/// Settles the followers' positions from the enclosures', which come before them. Fit for the audio thread.
void evaluateFollowers(const Organ& organ, const ControlStates& states, std::span<float> positions);

} // namespace pallet
