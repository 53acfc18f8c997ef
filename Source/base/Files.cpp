#include "base/Files.h"

#include "base/Bytes.h"
#include "base/Error.h"
#include "base/Text.h"
#include "base/ThreadChecks.h"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <random>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace pallet {
namespace {

/// The XDG variable wins on every platform, so that one setting moves Pallet's files anywhere.
fs::path userFolder(const char* xdgVariable, [[maybe_unused]] bool cache) {
    if (const auto chosen = folderFromEnvironment(xdgVariable); !chosen.empty())
        return chosen / "pallet";
#ifdef _WIN32
    auto home = folderFromEnvironment(cache ? "LOCALAPPDATA" : "APPDATA");
    const char* below = "Pallet";
#elif defined(__APPLE__)
    auto home = folderFromEnvironment("HOME");
    const char* below = cache ? "Library/Caches/Pallet" : "Library/Application Support/Pallet";
#else
    auto home = folderFromEnvironment("HOME");
    const char* below = cache ? ".cache/pallet" : ".config/pallet";
#endif
    return (home.empty() ? fs::temp_directory_path() : home) / below;
}

std::string lastSystemFault() {
    return "cannot be written: " + std::generic_category().message(errno);
}

/// Without this a power cut can keep the new name and lose the new content.
bool flushToDisk(const fs::path& path) {
#ifdef _WIN32
    const HANDLE handle = CreateFileW(path.c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                      nullptr, OPEN_EXISTING, 0, nullptr);
    const bool flushed = handle != INVALID_HANDLE_VALUE && FlushFileBuffers(handle) != 0;
    CloseHandle(handle);
    errno = flushed ? 0 : EIO;
    return flushed;
#else
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
#ifdef __APPLE__
    ::fcntl(descriptor, F_FULLFSYNC); // there fsync stops at the drive's cache
#endif
    const bool flushed = ::fsync(descriptor) == 0 || errno == EINVAL;
    ::close(descriptor);
    return flushed;
#endif
}

/// Rights that were taken away afterwards would not shut out one who had opened it in between.
bool createEmpty(const fs::path& path, [[maybe_unused]] AtomicFile::Readers readers) {
#ifndef _WIN32
    if (readers == AtomicFile::Readers::owner) {
        const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        return descriptor >= 0 && ::close(descriptor) == 0;
    }
#endif
    return static_cast<bool>(std::ofstream(path, std::ios::binary));
}

void writeWhole(const fs::path& path, std::string_view bytes, AtomicFile::Readers readers) {
    assertNotAudioThread();
    AtomicFile file(path, readers);
    std::ofstream stream(file.draft(), std::ios::binary);
    stream.write(bytes.data(), std::ssize(bytes));
    stream.close();
    if (!stream)
        throw Error(utf8(path), lastSystemFault());
    file.commit();
}

std::error_code replace(const fs::path& draft, const fs::path& target) {
#ifdef _WIN32
    // A virus scanner or another Pallet may have either file open for a moment.
    for (int tries = 1; MoveFileExW(draft.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) == 0; ++tries) {
        const DWORD fault = GetLastError();
        if (tries == 20 || (fault != ERROR_ACCESS_DENIED && fault != ERROR_SHARING_VIOLATION))
            return {static_cast<int>(fault), std::system_category()};
        Sleep(25);
    }
    return {};
#else
    std::error_code fault;
    rename(draft, target, fault);
    return fault;
#endif
}

} // namespace

fs::path folderFromEnvironment(const char* variable) {
#ifdef _WIN32 // whose narrow environment is in the ANSI code page
    const wchar_t* value = _wgetenv(fs::path(variable).c_str());
#else
    const char* value = std::getenv(variable);
#endif
    return value != nullptr && fs::path(value).is_absolute() ? fs::path(value) : fs::path();
}

std::string utf8(const fs::path& path) {
    const auto text = path.u8string();
    return {text.begin(), text.end()};
}

std::string portableUtf8(const fs::path& path) {
    const auto text = path.generic_u8string();
    return {text.begin(), text.end()};
}

fs::path pathFromUtf8(std::string_view text) try {
    return {std::u8string(text.begin(), text.end())};
} catch (const std::system_error&) { // Windows refuses other bytes, which state from Linux may hold
    const std::string decoded = decodeText(text);
    return {std::u8string(decoded.begin(), decoded.end())};
}

std::string readFile(const fs::path& path, std::size_t limitBytes) {
    assertNotAudioThread();
    return openFile(path)->readAll(utf8(path), limitBytes);
}

std::string fileStamp(const fs::path& path) {
    std::error_code fault;
    const auto modified = static_cast<long long>(last_write_time(path, fault).time_since_epoch().count());
    if (fault)
        return "missing";
    auto stamp = std::to_string(file_size(path, fault)) + " " + std::to_string(modified);
#ifdef __linux__
    if (struct stat status{}; ::stat(path.c_str(), &status) == 0)
        stamp += " " + std::to_string(status.st_ctim.tv_sec) + "." + std::to_string(status.st_ctim.tv_nsec);
#elif defined(__APPLE__)
    if (struct stat status{}; ::stat(path.c_str(), &status) == 0)
        stamp += " " + std::to_string(status.st_ctimespec.tv_sec) + "." +
                 std::to_string(status.st_ctimespec.tv_nsec);
#elif defined(_WIN32)
    const HANDLE handle = CreateFileW(path.c_str(), FILE_READ_ATTRIBUTES,
                                      FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                      OPEN_EXISTING, 0, nullptr);
    if (FILE_BASIC_INFO times{};
        GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times) != 0)
        stamp += " " + std::to_string(times.ChangeTime.QuadPart);
    CloseHandle(handle);
#endif
    return stamp;
}

fs::path userCacheFolder() {
    return userFolder("XDG_CACHE_HOME", true);
}

fs::path userSettingsFolder() {
    return userFolder("XDG_CONFIG_HOME", false);
}

AtomicFile::AtomicFile(const fs::path& path, Readers readers) : name(utf8(path)), target(path) {
    std::error_code fault;
    const auto existing = status(path, fault);
    if (is_directory(existing))
        throw Error(name, "cannot be written: it is a folder");
    if (exists(existing) && !is_regular_file(existing)) {
        temporary = target; // a device such as /dev/null is written to, never replaced
        return;
    }
    if (exists(existing))
        target = canonical(path); // keep a link a link
    temporary = target.parent_path() / (".pallet-" + std::to_string(std::random_device{}()) + ".part");
    if (!createEmpty(temporary, readers))
        throw Error(name, lastSystemFault());
    if (exists(existing) && readers == Readers::asBefore)
        permissions(temporary, existing.permissions(), fault);
}

AtomicFile::~AtomicFile() {
    std::error_code ignored;
    if (temporary != target)
        remove(temporary, ignored);
}

void AtomicFile::commit(Sync sync) {
    if (temporary == target)
        return;
    if (sync == Sync::yes && !flushToDisk(temporary))
        throw Error(name, lastSystemFault());
    if (const auto fault = replace(temporary, target))
        throw Error(name, "cannot be written: " + fault.message());
    if (sync == Sync::yes) // so that files reach the disk in the order of their writing, where a folder can
                           // be flushed
        flushToDisk(target.parent_path());
}

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
    writeWhole(path, bytes, AtomicFile::Readers::asBefore);
}

void writeSecretFile(const fs::path& path, std::string_view bytes) {
    writeWhole(path, bytes, AtomicFile::Readers::owner);
}

} // namespace pallet
