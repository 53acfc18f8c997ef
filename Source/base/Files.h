#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace pallet {

namespace fs = std::filesystem;

std::string utf8(const fs::path& path);
/// With forward slashes on every system, for what is stored or shown of a set's own files.
std::string portableUtf8(const fs::path& path);
fs::path pathFromUtf8(std::string_view text);

std::string readFile(const fs::path& path, std::size_t limitBytes);

/// Changes whenever the file does, even if its size and modification time are put back.
std::string fileStamp(const fs::path& path);

/// Empty unless the variable holds an absolute path.
fs::path folderFromEnvironment(const char* variable);
/// Pallet's own folders, which may not exist yet.
fs::path userCacheFolder();
fs::path userSettingsFolder();

/// A file that appears whole or not at all. Write to `draft()`, then `commit()`; until then whatever was at
/// the target stays as it was, and an abandoned draft is removed.
class AtomicFile {
public:
    /// Whether the draft must reach the disk before it takes the name.
    enum class Sync : bool { no, yes };

    /// On Windows a file has its folder's rights either way.
    enum class Readers : bool { asBefore, owner };

    explicit AtomicFile(const fs::path& path, Readers readers = Readers::asBefore);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    [[nodiscard]] const fs::path& draft() const { return temporary; }
    void commit(Sync sync = Sync::yes);

private:
    std::string name;
    fs::path target;
    fs::path temporary;
};

void writeFileAtomically(const fs::path& path, std::string_view bytes);
/// The same, for a file that only its owner may read.
void writeSecretFile(const fs::path& path, std::string_view bytes);

} // namespace pallet
