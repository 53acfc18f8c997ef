#pragma once

#include "sets/hauptwerk/Pistons.h"
#include "sets/hauptwerk/Stops.h"

namespace pallet::hauptwerk {

/// Adds what lies beyond knobs and keys: a crescendo pedal's stages, buttons that sound pipes, tuttis that
/// draw other knobs, and knobs that exclude each other. Returns the enclosures that are crescendo pedals with
/// nothing stored.
std::set<int> reviseWiring(const Tables& tables, Network& network, Logic& logic, Levels& levels,
                           const Pistons& pistons, Stops& stops, Organ& organ);

} // namespace pallet::hauptwerk
