#pragma once

#include "loader/LoadOptions.h"
#include "loader/cache/CacheFile.h"
#include "sets/SampleSet.h"

namespace pallet {

/// The records that one way of loading a set needs, such as with a microphone left out. Each way leaves its
/// list in the cache, so that no other takes those records for dead weight.
class CacheUse {
public:
    CacheUse(const LoadOptions& options, const Organ& organ, const SampleSource& samples);

    void need(const std::string& key) { keys += key; }

    /// What this way and the others need of the file. One that last met other samples needs nothing.
    [[nodiscard]] std::uint64_t liveBytes(const CacheFile& cache) const;
    [[nodiscard]] bool sharesWithOthers(const CacheFile& cache) const;
    /// Replaces this way's earlier list, if that differs. Throws an Error if it cannot write.
    void leaveIn(CacheFile& cache) const;

private:
    [[nodiscard]] bool isOfTheseSamples(const std::string& list) const;

    std::string ownKey, keys; // the first few keys are no record's, but stand for samples across the set
};

} // namespace pallet
