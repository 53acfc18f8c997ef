#pragma once

#include <cstddef>

namespace pallet {

/// Memory that goes back to the system when it ends, which memory from the heap may never do.
class MappedBlock {
public:
    /// Throws `std::bad_alloc`.
    explicit MappedBlock(std::size_t sizeBytes);
    ~MappedBlock();
    MappedBlock(const MappedBlock&) = delete;
    MappedBlock& operator=(const MappedBlock&) = delete;

    const std::size_t bytes;
    char* const start;
};

} // namespace pallet
