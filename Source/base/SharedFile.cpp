#include "base/SharedFile.h"

#include "base/Error.h"

#include <algorithm>
#include <cerrno>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace pallet {
namespace {

/// `move(offset, part)` returns how many bytes it has moved, or less than 1 at a fault or the end.
template <class Byte, class Move>
bool moveAll(std::uint64_t offset, std::span<Byte> bytes, Move move) {
    while (!bytes.empty()) {
        const std::int64_t moved = move(offset, bytes.first(std::min<std::size_t>(bytes.size(), 1 << 30)));
        if (moved < 1)
            return false;
        offset += moved;
        bytes = bytes.subspan(moved);
    }
    return true;
}

} // namespace

#ifdef _WIN32

namespace {

HANDLE asHandle(std::intptr_t number) {
    return reinterpret_cast<HANDLE>(number);
}

OVERLAPPED placeAt(std::uint64_t offset) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    return place;
}

/// A lock here bars readers too, so it is on a byte that no file has.
constexpr std::uint64_t lockedByte = std::uint64_t{1} << 62;

} // namespace

SharedFile::SharedFile(const fs::path& path, Opening opening) {
    const auto openFor = [&](DWORD access) {
        return CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                           nullptr, opening == Opening::create ? OPEN_ALWAYS : OPEN_EXISTING,
                           FILE_FLAG_RANDOM_ACCESS, nullptr);
    };
    HANDLE opened = openFor(GENERIC_READ | GENERIC_WRITE);
    if (opened == INVALID_HANDLE_VALUE && opening == Opening::find)
        opened = openFor(GENERIC_READ);
    if (opened == INVALID_HANDLE_VALUE)
        throw Error(utf8(path), std::system_category().message(static_cast<int>(GetLastError())));
    handle = reinterpret_cast<std::intptr_t>(opened);
}

SharedFile::~SharedFile() {
    CloseHandle(asHandle(handle));
}

std::uint64_t SharedFile::size() const {
    LARGE_INTEGER bytes{};
    return GetFileSizeEx(asHandle(handle), &bytes) != 0 ? bytes.QuadPart : 0;
}

bool SharedFile::read(std::uint64_t offset, std::span<char> into) const {
    return moveAll(offset, into, [&](std::uint64_t at, std::span<char> part) {
        OVERLAPPED place = placeAt(at);
        DWORD moved = 0;
        return ReadFile(asHandle(handle), part.data(), static_cast<DWORD>(part.size()), &moved, &place) != 0
                   ? moved
                   : 0;
    });
}

bool SharedFile::write(std::uint64_t offset, std::span<const char> bytes) const {
    return moveAll(offset, bytes, [&](std::uint64_t at, std::span<const char> part) {
        OVERLAPPED place = placeAt(at);
        DWORD moved = 0;
        return WriteFile(asHandle(handle), part.data(), static_cast<DWORD>(part.size()), &moved, &place) != 0
                   ? moved
                   : 0;
    });
}

bool SharedFile::cutTo(std::uint64_t bytes) const {
    FILE_END_OF_FILE_INFO end{};
    end.EndOfFile.QuadPart = static_cast<LONGLONG>(bytes);
    return SetFileInformationByHandle(asHandle(handle), FileEndOfFileInfo, &end, sizeof end) != 0;
}

void SharedFile::expect(std::uint64_t /*offset*/, std::uint64_t /*bytes*/) const {}

void SharedFile::forget(std::uint64_t /*offset*/, std::uint64_t /*bytes*/) const {}

void SharedFile::lock() const {
    OVERLAPPED place = placeAt(lockedByte);
    LockFileEx(asHandle(handle), LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &place);
}

bool SharedFile::tryLock() const {
    OVERLAPPED place = placeAt(lockedByte);
    return LockFileEx(asHandle(handle), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0,
                      &place) != 0 ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}

void SharedFile::unlock() const {
    OVERLAPPED place = placeAt(lockedByte);
    UnlockFileEx(asHandle(handle), 0, 1, 0, &place);
}

#else

namespace {

template <class Call>
auto undisturbed(Call call) {
    auto result = call();
    while (result < 0 && errno == EINTR)
        result = call();
    return result;
}

} // namespace

SharedFile::SharedFile(const fs::path& path, Opening opening)
    : handle(::open(path.c_str(), O_RDWR | O_CLOEXEC | (opening == Opening::create ? O_CREAT : 0), 0644)) {
    if (handle < 0 && opening == Opening::find)
        handle = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (handle < 0)
        throw Error(utf8(path), std::generic_category().message(errno));
#ifdef __linux__
    ::posix_fadvise(static_cast<int>(handle), 0, 0, POSIX_FADV_RANDOM);
#endif
}

SharedFile::~SharedFile() {
    ::close(static_cast<int>(handle));
}

std::uint64_t SharedFile::size() const {
    struct stat status {};
    return ::fstat(static_cast<int>(handle), &status) == 0 ? status.st_size : 0;
}

bool SharedFile::read(std::uint64_t offset, std::span<char> into) const {
    return moveAll(offset, into, [&](std::uint64_t at, std::span<char> part) {
        return undisturbed([&] {
            return ::pread(static_cast<int>(handle), part.data(), part.size(), static_cast<off_t>(at));
        });
    });
}

bool SharedFile::write(std::uint64_t offset, std::span<const char> bytes) const {
    return moveAll(offset, bytes, [&](std::uint64_t at, std::span<const char> part) {
        return undisturbed([&] {
            return ::pwrite(static_cast<int>(handle), part.data(), part.size(), static_cast<off_t>(at));
        });
    });
}

bool SharedFile::cutTo(std::uint64_t bytes) const {
    return ::ftruncate(static_cast<int>(handle), static_cast<off_t>(bytes)) == 0;
}

void SharedFile::expect([[maybe_unused]] std::uint64_t offset, [[maybe_unused]] std::uint64_t bytes) const {
#ifdef __linux__
    ::posix_fadvise(static_cast<int>(handle), static_cast<off_t>(offset), static_cast<off_t>(bytes),
                    POSIX_FADV_WILLNEED);
#endif
}

void SharedFile::forget([[maybe_unused]] std::uint64_t offset, [[maybe_unused]] std::uint64_t bytes) const {
#ifdef __linux__
    // Only whole pages are dropped. The one at the end goes with the next read.
    const std::uint64_t before = offset % static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
    if (bytes > 0) // which would mean all the rest
        ::posix_fadvise(static_cast<int>(handle), static_cast<off_t>(offset - before),
                        static_cast<off_t>(before + bytes), POSIX_FADV_DONTNEED);
#endif
}

void SharedFile::lock() const {
    undisturbed([&] { return ::flock(static_cast<int>(handle), LOCK_EX); });
}

bool SharedFile::tryLock() const {
    // A file system that has no locks must not stop all saving.
    return undisturbed([&] { return ::flock(static_cast<int>(handle), LOCK_EX | LOCK_NB); }) == 0 ||
           errno != EWOULDBLOCK;
}

void SharedFile::unlock() const {
    ::flock(static_cast<int>(handle), LOCK_UN);
}

#endif

} // namespace pallet
