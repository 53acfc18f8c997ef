#pragma once

#include "base/Parallel.h"
#include "loader/LoadPlan.h"

namespace pallet {

/// The memory that a set takes, by estimate.
struct MemoryNeeds {
    std::uint64_t pcmBytes = 0, fullBytes = 0, compactBytes = 0;
    std::uint64_t leastBytes = 0; ///< when it is streamed: what always stays, and a little room for the rest

    /// With so much more in every mode.
    [[nodiscard]] MemoryNeeds with(std::uint64_t bytes) const {
        return {pcmBytes, fullBytes + bytes, compactBytes + bytes, leastBytes + bytes};
    }
    /// The lowest limit under which auto takes it.
    [[nodiscard]] std::uint64_t leastLimitBytes() const {
        return std::min(fullBytes, (leastBytes / 9 + 1) * 10);
    }
    [[nodiscard]] std::uint64_t wholeIn(MemoryMode mode) const {
        return mode == MemoryMode::compact ? compactBytes : fullBytes;
    }
};

/// What the samples' headers tell, before any audio is decoded.
struct Survey {
    MemoryNeeds needs;
    std::vector<std::string> faults, warnings; ///< a fault will silence a pipe
    std::vector<RecordingHeader> headers;      ///< for each file; empty for one that is broken or not needed
};

Survey surveySounds(const Organ& organ, const SampleSource& samples, const LoadPlan& plan,
                    const Progress& progress = {});

/// How many coded tails have their decoders from the start: a chord of ten on every rank.
std::size_t plannedTails(const Organ& organ, std::size_t releases);

} // namespace pallet
