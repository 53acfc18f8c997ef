#pragma once

#include "organ/Organ.h"

/// An organ's parts in the order in which a player is shown them, which need not be that of their slots.
namespace pallet {

/// All of them, by slot.
std::vector<int> listDrawstops(const Organ& organ);

/// Those that are not hidden.
std::vector<int> listEnclosures(const Organ& organ);

/// Those of a division, or with `none` of the whole organ; but not the mixer's.
std::vector<int> listPistons(const Organ& organ, int manual);

/// The pistons that only move sliders.
std::vector<int> listMixerPistons(const Organ& organ);

/// From the highest down, and then the pedal.
std::vector<int> listManuals(const Organ& organ);

/// What stands under one heading of a jamb.
struct ListedDivision {
    std::string name;
    std::vector<int> drawstops, pistons; ///< those that are not hidden; of the first, the speaking ones lead
    std::vector<int> addedCouplers;      ///< their controls
};
/// Those that have speaking stops come first. `added` are the couplers that the player has chosen to see.
std::vector<ListedDivision> listDivisions(const Organ& organ, const std::vector<int>& added = {});

/// "flue" or "coupler", as `pallet info` and the remote give it.
const char* nameOfKind(const Drawstop& drawstop);

/// What stands on a piston.
std::string faceOf(const Piston& piston);

/// What tells it from all others.
std::string titleOf(const Organ& organ, const Piston& piston);

} // namespace pallet
