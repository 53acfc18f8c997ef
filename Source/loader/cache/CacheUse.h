#pragma once

#include "loader/LoadOptions.h"
#include "loader/cache/CacheFile.h"

namespace pallet {

/// The records that one way of loading a set needs, such as with a microphone left out. Each way leaves its
/// list in the cache, so that no other takes those records for dead weight.
class CacheUse {
public:
    explicit CacheUse(const LoadOptions& options);

    void need(const std::string& key) { keys += key; }

    /// What this way and all the others need of the file.
    [[nodiscard]] std::uint64_t liveBytes(const CacheFile& cache) const;
    [[nodiscard]] bool sharesWithOthers(const CacheFile& cache) const;
    /// Replaces this way's earlier list, if that differs. Throws an Error if it cannot write.
    void leaveIn(CacheFile& cache) const;

private:
    std::string ownKey, keys;
};

} // namespace pallet
