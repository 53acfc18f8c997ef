#pragma once

#include "loader/LoadPlan.h"
#include "loader/Sounds.h"

namespace pallet {

/// How far each pipe is from equal temperament. What its file or its definition states is believed, unless it
/// is missing or the recording plainly says otherwise.
struct Retuning {
    std::vector<double> toEqualCents;
    std::vector<std::string> warnings; ///< they only matter outside the original tuning
};

/// `firstAttacks` has each pipe's main attack in the bank, or `none` for one that is silent.
Retuning planRetuning(const Organ& organ, const std::vector<int>& firstAttacks, const Sounds& bank);

} // namespace pallet
