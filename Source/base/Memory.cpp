#include "base/Memory.h"

#include "base/Numbers.h"
#include "base/SystemTables.h"

#include <algorithm>

#ifdef __linux__
#include <sys/mman.h>
#include <sys/resource.h>
#elif defined(__APPLE__)
#include <mach/mach.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

namespace pallet {
namespace {

constexpr std::size_t hugePageBytes = std::size_t{2} << 20;

std::uint64_t processBytes(std::string_view label) {
    return systemFigure("/proc/self/status", label).value_or(0) * 1024;
}

} // namespace

void Arena::Release::operator()(char* block) const {
    ::operator delete(block, std::align_val_t{hugePageBytes});
}

std::span<char> Arena::allocate(std::size_t bytes) {
    const auto result = allocateUnset(bytes);
    std::ranges::fill(result, '\0');
    return result;
}

std::span<char> Arena::allocateUnset(std::size_t bytes) {
    if (bytes == 0)
        return {};
    const auto taken = roundUp(bytes, cacheLineBytes);
    const std::scoped_lock lock(mutex);
    if (taken > spare.size()) {
        // Blocks grow with the organ, so that a single pipe stays small.
        const auto usual = std::clamp<std::size_t>(used, hugePageBytes, 64 * hugePageBytes);
        const auto size = roundUp(std::max(taken, usual), hugePageBytes);
        std::unique_ptr<char, Release> block(
            static_cast<char*>(::operator new(size, std::align_val_t{hugePageBytes})));
        blocks.push_back({std::move(block)});
        spare = {blocks.back().start.get(), size};
#ifdef __linux__
        ::madvise(spare.data(), size, MADV_HUGEPAGE);
#endif
    }
    const auto result = spare.first(bytes);
    spare = spare.subspan(taken);
    used += taken;
    blocks.back().usedBytes += taken;
    return result;
}

std::uint64_t Arena::usedBytes() const {
    const std::scoped_lock lock(mutex);
    return used;
}

Arena::Locking Arena::lockMore() const {
    const std::scoped_lock lock(mutex);
    const auto block =
        std::ranges::find_if(blocks, [](const Block& each) { return each.lockedBytes < each.usedBytes; });
    if (block == blocks.end())
        return Locking::complete;
    if (!locked.add(std::span(block->start.get() + block->lockedBytes, hugePageBytes)))
        return Locking::refused;
    block->lockedBytes += hugePageBytes;
    return Locking::advanced;
}

bool Arena::lockLess() const {
    const std::scoped_lock lock(mutex);
    const auto block =
        std::find_if(blocks.rbegin(), blocks.rend(), [](const Block& each) { return each.lockedBytes > 0; });
    if (block == blocks.rend())
        return false;
    locked.dropLast();
    block->lockedBytes -= hugePageBytes;
    return true;
}

std::uint64_t Arena::lockedBytes() const {
    const std::scoped_lock lock(mutex);
    std::uint64_t bytes = 0;
    for (const Block& block : blocks)
        bytes += std::min(block.lockedBytes, block.usedBytes);
    return bytes;
}

std::optional<std::uint64_t> freeMemoryBytes() {
#ifdef __linux__
    auto room = systemFigure("/proc/meminfo", "MemAvailable:");
    if (!room)
        return std::nullopt;
    *room *= 1024;
    const auto bound = [&](std::uint64_t limit, std::uint64_t taken) {
        *room = std::min(*room, limit - std::min(limit, taken));
    };
    bound(controlGroupRoomBytes().value_or(*room), 0);
    if (rlimit space{}; ::getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        bound(space.rlim_cur, processBytes("VmSize:"));
    return room;
#elif defined(__APPLE__)
    vm_statistics64_data_t pages{};
    mach_msg_type_number_t count = HOST_VM_INFO64_COUNT;
    if (host_statistics64(mach_host_self(), HOST_VM_INFO64, reinterpret_cast<host_info64_t>(&pages),
                          &count) != 0)
        return std::nullopt;
    return (std::uint64_t{pages.free_count} + pages.inactive_count + pages.purgeable_count) * vm_page_size;
#elif defined(_WIN32)
    MEMORYSTATUSEX status{sizeof status};
    return GlobalMemoryStatusEx(&status) ? std::optional<std::uint64_t>(status.ullAvailPhys) : std::nullopt;
#else
    return std::nullopt;
#endif
}

std::uint64_t idleMemoryBytes() {
    return std::min(systemFigure("/proc/meminfo", "MemFree:").value_or(0) * 1024,
                    freeMemoryBytes().value_or(0));
}

std::uint64_t residentBytes() {
    return processBytes("VmRSS:");
}

std::uint64_t peakResidentBytes() {
    return processBytes("VmHWM:");
}

} // namespace pallet
