#pragma once

#include "base/MemoryLock.h"
#include "base/ThreadChecks.h"

#include <cstdint>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <vector>

namespace pallet {

inline constexpr std::size_t cacheLineBytes = 64;

template <class T>
struct CacheLineAllocator {
    using value_type = T;
    CacheLineAllocator() = default;
    template <class U>
    explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

    T* allocate(std::size_t count) {
        return static_cast<T*>(::operator new(count * sizeof(T), std::align_val_t{cacheLineBytes}));
    }
    void deallocate(T* items, std::size_t /*count*/) {
        ::operator delete(items, std::align_val_t{cacheLineBytes});
    }
    bool operator==(const CacheLineAllocator&) const = default;
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

/// Holds an organ's audio in a few large blocks that are freed together: no fragmentation while loading,
/// and huge pages where the system has them, which spares thousands of voices their address look-ups.
class Arena {
public:
    /// Zeroed, resident and aligned to a cache line. Any thread but the audio thread.
    std::span<char> allocate(std::size_t bytes);
    /// For a caller that writes every byte before any is read.
    std::span<char> allocateUnset(std::size_t bytes);
    [[nodiscard]] std::uint64_t usedBytes() const;

    /// Keeps a further step of what is in use out of the swap, the earliest first.
    enum class Locking : std::uint8_t { advanced, complete, refused };
    Locking lockMore() const;
    /// Undoes the last step, and says whether there was one.
    bool lockLess() const;
    [[nodiscard]] std::uint64_t lockedBytes() const;

private:
    struct Release {
        void operator()(char* block) const;
    };
    struct Block {
        std::unique_ptr<char, Release> start;
        std::size_t usedBytes = 0;
        mutable std::size_t lockedBytes = 0;
    };

    mutable Mutex mutex;
    std::vector<Block> blocks;
    mutable MemoryLock locked;
    std::span<char> spare;
    std::uint64_t used = 0;
};

/// What this process can still take without swapping or being killed, where the system tells.
std::optional<std::uint64_t> freeMemoryBytes();
/// The part of that which does not even hold copies of files. 0 where the system does not tell.
std::uint64_t idleMemoryBytes();

/// What this process occupies now, and the most that it has. 0 where the system does not tell.
std::uint64_t residentBytes();
std::uint64_t peakResidentBytes();

} // namespace pallet
