#pragma once

#include "loader/Batches.h"
#include "loader/Sounds.h"
#include "loader/cache/Pager.h"

namespace pallet {

/// An organ's sounds in memory, which instruments may share. Each entry is written once, by the loader, and
/// may be read when an Instrument says that its pipe speaks.
struct SoundBank : Sounds {
    SoundBank() = default;
    SoundBank(const LoadPlan& plan, std::span<const Batch> batches, std::size_t fileCount);

    /// Moves a batch's sounds to their places.
    void take(const Batch& batch, Sounds& sounds);
    /// Those that a pipe needs, each once.
    [[nodiscard]] std::vector<int> batchesOf(const PipeSound& sound) const;
    [[nodiscard]] std::uint64_t memoryBytes() const;

    /// Keeps more of it out of the swap, as far as the system allows: first the tables, heads, maps and spare
    /// loops, and then the streamed pages. A call takes only a moment, so repeat it.
    void lockMore() const;
    /// Gives back enough for the voices of a new engine to be locked, until `lockMore` takes what is left.
    void lockLess() const;
    /// What has been granted, for the player.
    [[nodiscard]] std::string lockingReport() const;

    MemoryMode mode = MemoryMode::full;
    JoinMethod joins = JoinMethod::offset;
    Arena arena;
    mutable LoadPriorities priorities;
    std::unique_ptr<Pager> pager; ///< null if all the audio was loaded at once

private:
    std::vector<int> attackBatches, releaseBatches, handoverBatches;
    mutable std::once_flag tablesTried;
    mutable MemoryLock tablesLock;
    mutable std::atomic<bool> lockRefused = false;
};

} // namespace pallet
