#pragma once

#include "loader/Preparing.h"
#include "loader/SoundBank.h"
#include "loader/cache/CacheFolder.h"
#include "loader/cache/CacheUse.h"

namespace pallet {

/// Gets batches for a bank: from the cache where it has them, and otherwise from the samples, by way of the
/// cache.
class BatchSource {
public:
    /// The cache has failed a set that cannot do without it.
    struct NoCache : std::exception {};

    /// Surveys the set, unless the cache has its outline.
    BatchSource(const std::string& location, const Organ& organ, Preparation preparation,
                const CacheKeys& cacheKeys, const LoadOptions& options, const Progress& progress);

    [[nodiscard]] const MemoryNeeds& needs() const { return outline.needs; }
    [[nodiscard]] bool allCached() const { return missingShare == 0; }
    /// Makes room in the cache for what it lacks, or sets `cacheFault`.
    void openCache(bool indispensable);
    /// Null if some batch could not be streamed from it.
    [[nodiscard]] std::shared_ptr<CacheFile> wholeCache() const {
        return writing || allCached() ? cache : nullptr;
    }

    /// These two are for several threads at once. The first has the disk start on a batch that comes soon.
    void expect(int batch, bool wholly) const;
    Sounds obtain(int batch, SoundBank& bank);

    std::vector<Batch> batches;
    std::atomic<bool> analysed = false;
    /// Why the cache could not be written, or empty. Not to be read while batches are obtained.
    std::string cacheFault;

private:
    bool readOutline();
    void beginAfresh();
    void extendCache();
    std::optional<Sounds> read(int batch, const CacheFile::Record& record, SoundBank& bank) const;

    const Preparation how;
    const CacheLabel label;
    const std::string wholeKey;
    const CacheFolder folder;
    std::shared_ptr<CacheFile> cache;
    Outline outline;
    std::vector<std::string> keys;
    CacheUse use;
    double missingShare = 1;
    bool outlineCached = false, needsCache = false;
    std::atomic<bool> writing = false;
};

} // namespace pallet
