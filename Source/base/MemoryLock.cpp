#include "base/MemoryLock.h"

#include <atomic>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace pallet {
namespace {

std::atomic<bool> wholeProcessIsLocked = false;

#ifdef _WIN32

std::size_t systemPageBytes() {
    SYSTEM_INFO system{};
    GetSystemInfo(&system);
    return system.dwPageSize;
}

/// Only the least working set can be locked, so that grows and shrinks with it.
bool lockPages(std::span<const std::byte> pages, bool locked) {
    void* start = const_cast<std::byte*>(pages.data());
    const auto resize = [&](bool larger) {
        SIZE_T least = 0, most = 0;
        const SIZE_T change = larger ? pages.size() : 0 - pages.size();
        return GetProcessWorkingSetSize(GetCurrentProcess(), &least, &most) != 0 &&
               SetProcessWorkingSetSize(GetCurrentProcess(), least + change, most + change) != 0;
    };
    if (!locked)
        return VirtualUnlock(start, pages.size()) != 0 && resize(false);
    if (!resize(true))
        return false;
    if (VirtualLock(start, pages.size()) != 0)
        return true;
    resize(false);
    return false;
}

#else

std::size_t systemPageBytes() {
    return static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
}

bool lockPages(std::span<const std::byte> pages, bool locked) {
    return (locked ? ::mlock : ::munlock)(pages.data(), pages.size()) == 0;
}

#endif

} // namespace

MemoryLock::~MemoryLock() {
    while (!granted.empty())
        dropLast();
}

void MemoryLock::dropLast() {
    if (granted.empty())
        return;
    lockPages(granted.back(), false);
    granted.pop_back();
}

bool MemoryLock::addBytes(std::span<const std::byte> bytes) {
    const std::size_t pageBytes = systemPageBytes(),
                      skipped = (0 - reinterpret_cast<std::uintptr_t>(bytes.data())) % pageBytes;
    if (wholeProcessIsLocked || bytes.size() < skipped + pageBytes)
        return true;
    const auto pages = bytes.subspan(skipped, (bytes.size() - skipped) / pageBytes * pageBytes);
    if (!lockPages(pages, true))
        return false;
    granted.push_back(pages);
    return true;
}

bool lockWholeProcess() {
#ifdef __linux__
    // Under a limit, every allocation past it would fail.
    rlimit allowed{};
    ::getrlimit(RLIMIT_MEMLOCK, &allowed);
    allowed.rlim_cur = allowed.rlim_max;
    wholeProcessIsLocked = ::setrlimit(RLIMIT_MEMLOCK, &allowed) == 0 && allowed.rlim_cur == RLIM_INFINITY &&
                           ::mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) == 0;
#endif
    return wholeProcessIsLocked;
}

} // namespace pallet
