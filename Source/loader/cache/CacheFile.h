#pragma once

#include "base/SharedFile.h"
#include "base/ThreadChecks.h"
#include "loader/cache/CacheFormat.h"

#include <map>

namespace pallet {

/// One set's cache: a label, and then records that are only ever added to. So a load that is interrupted
/// keeps what it has done, and processes can share the file. Any thread but the audio thread.
class CacheFile {
public:
    struct Record {
        static constexpr std::size_t keyBytes = 32, headerBytes = 64;

        std::uint64_t offset = 0, frontBytes = 0, bodyBytes = 0, frontChecksum = 0;

        [[nodiscard]] std::uint64_t body() const { return offset + headerBytes + frontBytes; }
        [[nodiscard]] std::uint64_t end() const { return body() + bodyBytes; }
        bool operator==(const Record&) const = default;
    };

    /// Throws an Error if it cannot be opened. One of another version counts as empty.
    CacheFile(const fs::path& where, const CacheLabel& label, SharedFile::Opening how);

    /// None for a file that is damaged or of another version.
    static std::optional<CacheLabel> labelOf(const fs::path& path);

    /// The newest with that key.
    [[nodiscard]] std::optional<Record> find(const std::string& key) const;
    [[nodiscard]] std::map<std::string, Record> findAll(std::string_view keyPrefix) const;
    /// Throws an Error unless it is as it was written.
    [[nodiscard]] std::string front(const Record& record) const;
    /// Says whether all of it was there. With `keepCopy` the system may keep one, even of a large set.
    [[nodiscard]] bool readBody(const Record& record, std::uint64_t offset, std::span<char> into,
                                bool keepCopy = false) const;

    /// If another process has just added that key, it gives that record. Throws an Error if it cannot write.
    Record add(const std::string& key, const Packed& packed);
    /// Writes part of a body again, if the record is still there.
    void mend(const Record& record, std::uint64_t offset, std::span<const char> bytes);

    const fs::path path;
    const SharedFile file;
    /// For a large set: the system is to keep no copy of what passes, which would push other programs out.
    std::atomic<bool> leavesNoCopy = false;

private:
    /// These expect the mutex to be held.
    [[nodiscard]] std::optional<std::pair<std::string, Record>> recordAt(std::uint64_t offset) const;
    void catchUp();

    const std::string opening;
    mutable Mutex mutex;
    std::map<std::string, Record> records;
    std::uint64_t end = 0; // of the last sound record, or 0 without a label
    std::uint64_t forgottenAt = 0;
};

} // namespace pallet
