#pragma once

#include "base/Bytes.h"
#include "base/Files.h"

#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

struct zip;

namespace pallet {

/// A ZIP file's entries by name. Nothing is ever extracted to disk, and names that climb out are not listed.
/// A folder that was put around the whole package is not part of the names.
class ZipArchive {
public:
    explicit ZipArchive(fs::path file);

    [[nodiscard]] const std::vector<std::string>& names() const { return listed; }
    [[nodiscard]] bool has(const std::string& name) const { return entries.contains(name); }
    [[nodiscard]] std::optional<std::string> findIgnoringCase(const std::string& name) const;
    [[nodiscard]] const std::string& stamp() const { return openedStamp; }

    /// Any thread. The result must not outlive the archive.
    [[nodiscard]] std::unique_ptr<ByteSource> open(const std::string& name) const;

private:
    using Handle = std::unique_ptr<zip, void (*)(zip*)>;
    class Entry;

    [[nodiscard]] Handle borrowHandle() const;

    fs::path path;
    std::string openedStamp;
    std::vector<std::string> listed;
    std::unordered_map<std::string, std::uint64_t> entries;
    std::unordered_map<std::string, std::string> byFoldedName;
    mutable std::mutex mutex;
    mutable std::vector<Handle> idleHandles; // libzip wants one for each thread
};

} // namespace pallet
