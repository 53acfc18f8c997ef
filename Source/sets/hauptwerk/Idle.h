#pragma once

#include "sets/hauptwerk/Ranks.h"

/// What a set has that can make no sound, and so is not offered.
namespace pallet::hauptwerk {

/// Takes the ranks out of their stops that have none of their samples, as in a demo. A set that lacks them
/// all is left for the loader to refuse.
void dropAbsentRanks(const Tables& tables, const SetFiles& files, Organ& organ);

/// Hides the enclosures and the pistons that move nothing that is heard.
void hideIdleParts(Organ& organ);

/// Notes the ranks that nothing plays, and the tables that are not read.
void noteUnplayed(const Tables& tables, const Ranks& ranks);

} // namespace pallet::hauptwerk
