#pragma once

#include "loader/CacheFormat.h"

namespace pallet {

/// The user's load cache: a file for each set and mode, of which the least recently used go first.
class CacheFolder {
public:
    struct Entry {
        fs::path file;
        std::uint64_t bytes;
        fs::file_time_type used;
        std::optional<CacheLabel> label; ///< none for a damaged or unfinished file
    };

    /// The usual folder, bounded by PALLET_CACHE_LIMIT_MB or else 32 GB.
    CacheFolder();
    CacheFolder(fs::path where, std::uint64_t mostBytes) : folder(std::move(where)), limitBytes(mostBytes) {}

    /// Null unless there is a sound cache with this label that needs no more than `roomBytes`.
    [[nodiscard]] std::shared_ptr<SoundBank> fetch(const CacheLabel& label, std::uint64_t roomBytes,
                                                   const Progress& progress) const;

    /// Does nothing where the bank is over the bound or would crowd the disk. Throws an Error if it cannot
    /// write.
    void store(const CacheLabel& label, const SoundBank& bank) const;

    /// The most recently used first.
    [[nodiscard]] std::vector<Entry> list() const;
    void clear() const;

    fs::path folder;
    std::uint64_t limitBytes;

private:
    [[nodiscard]] fs::path fileFor(const CacheLabel& label) const;
    void shrinkTo(std::uint64_t bytes) const;
};

} // namespace pallet
