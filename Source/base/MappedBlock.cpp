#include "base/MappedBlock.h"

#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif

namespace pallet {
namespace {

char* mapBytes(std::size_t bytes) {
#ifdef _WIN32
    void* start = VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
    const bool refused = start == nullptr;
#else
    void* start = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const bool refused = start == MAP_FAILED;
#endif
    if (refused)
        throw std::bad_alloc();
    return static_cast<char*>(start);
}

} // namespace

MappedBlock::MappedBlock(std::size_t sizeBytes) : bytes(sizeBytes), start(mapBytes(bytes)) {}

MappedBlock::~MappedBlock() {
#ifdef _WIN32
    VirtualFree(start, 0, MEM_RELEASE);
#else
    ::munmap(start, bytes);
#endif
}

} // namespace pallet
