#pragma once

#include "loader/SoundBank.h"

namespace pallet {

/// How far each pipe is from equal temperament. What its file or its definition states is believed, unless it
/// is missing or the recording plainly says otherwise.
struct Retuning {
    std::vector<double> toEqualCents;
    std::vector<std::string> warnings; ///< they only matter outside the original tuning
};

Retuning planRetuning(const Organ& organ, const std::vector<PipeSound>& sounds, const SoundBank& bank);

} // namespace pallet
