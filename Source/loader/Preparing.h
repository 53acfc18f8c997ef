#pragma once

#include "loader/Batches.h"
#include "loader/Sounds.h"

#include <functional>

namespace pallet {

/// How recordings are made ready to play.
struct Preparation {
    const std::vector<std::string>& fileNames;
    std::shared_ptr<const SampleSource> samples;
    const LoadPlan& plan;
    MemoryMode mode;
    JoinMethod method;

    /// Decodes and analyses, on this thread. Only audio that may be streamed needs its spare loops.
    [[nodiscard]] Sounds prepare(const Batch& batch, bool withSpares, Arena& arena) const;

    /// Makes an attack's or a release's lossless audio again, or throws an Error. It outlives the plan.
    using Remake = std::function<StoredAudio(Arena&)>;
    [[nodiscard]] Remake remakerOfAttack(int attack) const;
    /// A lead-in is left silent, as it lies in the pages that are never streamed.
    [[nodiscard]] Remake remakerOfRelease(int release, std::size_t leadFrames) const;
};

} // namespace pallet
