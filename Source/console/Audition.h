#pragma once

#include "organ/Organ.h"

#include <atomic>

namespace pallet {

/// What a voicer is listening to. It is no part of the registration, and is never saved.
struct Audition {
    /// It speaks whatever is drawn, and its key is held down for the other stops.
    std::atomic<int> heldPipe = none;
    /// It answers its division's keys whether or not it is drawn, and every other rank is silent.
    std::atomic<int> soloRank = none;
};

} // namespace pallet
