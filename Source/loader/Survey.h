#pragma once

#include "base/Parallel.h"
#include "loader/LoadPlan.h"

namespace pallet {

/// What the samples' headers tell, before any audio is decoded.
struct Survey {
    std::uint64_t pcmBytes = 0, fullBytes = 0, compactBytes = 0;
    std::vector<std::string> faults, warnings; ///< a fault will silence a pipe
    std::vector<RecordingHeader> headers;      ///< for each file; empty for one that is broken or not needed

    [[nodiscard]] std::uint64_t bytesIn(MemoryMode mode) const {
        return mode == MemoryMode::full ? fullBytes : compactBytes;
    }
};

Survey surveySounds(const SampleSet& set, const LoadPlan& plan, const Progress& progress = {});

} // namespace pallet
