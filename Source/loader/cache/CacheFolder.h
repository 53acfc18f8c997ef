#pragma once

#include "loader/cache/CacheFile.h"

namespace pallet {

/// The user's load cache: a file for each set, lossless or compact, of which the least recently used go
/// first.
class CacheFolder {
public:
    struct Entry {
        fs::path file;
        std::uint64_t bytes;
        fs::file_time_type used;
        std::optional<CacheLabel> label; ///< none for a file that is damaged or of another version
    };

    /// The usual folder, bounded by PALLET_CACHE_LIMIT_MB or else 100 GB.
    CacheFolder();
    CacheFolder(fs::path where, std::uint64_t mostBytes) : folder(std::move(where)), limitBytes(mostBytes) {}

    /// Null if there is none. It then counts as used.
    [[nodiscard]] std::shared_ptr<CacheFile> find(const CacheLabel& label) const;
    void remove(const CacheLabel& label) const;

    /// Makes room for that set's file to grow by so much, and opens it. Throws an Error that says why there
    /// is none. Only a set that cannot play without it may take over half of the free disk.
    [[nodiscard]] std::shared_ptr<CacheFile> extend(const CacheLabel& label, std::uint64_t moreBytes,
                                                    bool indispensable) const;

    /// Whether a file of that size could take the place of the present one of a set that cannot do without
    /// it.
    [[nodiscard]] bool couldHold(const CacheLabel& label, std::uint64_t bytes) const;

    /// The most recently used first.
    [[nodiscard]] std::vector<Entry> list() const;
    /// Where the library keeps what it shows of each set.
    [[nodiscard]] fs::path cards() const { return folder / "library"; }
    void clear() const;

    fs::path folder;
    std::uint64_t limitBytes;

private:
    [[nodiscard]] fs::path fileFor(const CacheLabel& label) const;
};

} // namespace pallet
