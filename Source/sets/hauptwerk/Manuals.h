#pragma once

#include "sets/hauptwerk/KeyTracer.h"

namespace pallet::hauptwerk {

/// A key's way to a pallet.
struct PalletRoute {
    int manual, note;
    KeyTracer::Arrival arrival;
};

/// What is left to do when the manuals and couplers are made.
struct KeyWiring {
    std::vector<PalletRoute> pallets;
    /// The couplers that only join a keyboard to its own division, which no player thinks of as couplers.
    std::set<int> plumbing;
    std::set<int> shortOctaves; ///< likewise, those that give a few keys another octave's notes for their own
};

/// Makes each real keyboard and its own division one manual, with the pedal last, and every other way between
/// them a coupler.
KeyWiring makeManuals(const Tables& tables, Keyboards& keyboards, KeyTracer& tracer, Logic& logic,
                      Organ& organ);

} // namespace pallet::hauptwerk
