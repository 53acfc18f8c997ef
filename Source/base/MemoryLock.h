#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pallet {

/// Keeps memory out of the swap for as long as it lives, so it must end before that memory is freed.
class MemoryLock {
public:
    MemoryLock() = default;
    ~MemoryLock();
    MemoryLock(const MemoryLock&) = delete;
    MemoryLock& operator=(const MemoryLock&) = delete;

    /// Says whether the system has granted it. A page that is shared with other data is left out.
    template <class T>
    bool add(std::span<T> items) {
        return addBytes(std::as_bytes(items));
    }

    void dropLast();

private:
    bool addBytes(std::span<const std::byte> bytes);

    std::vector<std::span<const std::byte>> granted;
};

/// Locks whatever this process touches, now or later, if the system sets no limit to that. Not for a plugin.
bool lockWholeProcess();

} // namespace pallet
