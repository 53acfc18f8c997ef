#pragma once

#include "organ/Organ.h"

#include <atomic>
#include <span>

namespace pallet {

/// What a piston holds of one control.
enum class PistonMemory : std::uint8_t { leave, off, on };

/// Each thing that is done to the combinations, in order, so that none is missed however fast they come. Any
/// thread writes, the audio thread too, and one other at a time reads.
class StoreLog {
public:
    enum class Kind : std::uint8_t {
        store,       ///< `part` is a slot
        insert,      ///< at the frame `part`
        insertToSet, ///< likewise, and its store follows
        erase,
        adds,     ///< for the programme `part`
        replaces, ///< likewise
        button,   ///< a Setter::Button that only the reader can carry out
        overrun   ///< some were missed
    };
    struct Entry {
        Kind kind;
        int part = 0;
        std::vector<Piston::Setting> stored;
    };

    explicit StoreLog(std::size_t controlCount) : controls(controlCount), rows(capacity * controls) {}

    /// Call this before the change, and `finish` after it.
    std::uint64_t begin() { return begun++; }
    void finish(std::uint64_t ticket, Kind kind, int part,
                std::span<const std::atomic<PistonMemory>> row = {});

    /// None while the next is absent or unfinished.
    std::optional<Entry> take();
    /// Whether a change has begun that has not been taken.
    [[nodiscard]] bool waiting() const { return begun != taken; }
    void skipAll() { taken = begun; }

private:
    static constexpr std::uint64_t capacity = 256;
    struct Cell {
        std::atomic<std::uint64_t> finished = 0; ///< its ticket and one
        std::atomic<Kind> kind = Kind::store;
        std::atomic<int> part = 0;
    };

    const std::size_t controls;
    std::array<Cell, capacity> cells;
    std::vector<std::atomic<PistonMemory>> rows;
    std::atomic<std::uint64_t> begun = 0;
    std::uint64_t taken = 0;
};

} // namespace pallet
