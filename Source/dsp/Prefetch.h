#pragma once

#include "base/Memory.h"

#include <hwy/cache_control.h>

#include <atomic>

namespace pallet {

/// Asks for memory that will be read soon.
inline void prefetchBytes(const void* first, std::size_t bytes) {
    const auto* start = static_cast<const char*>(first);
    for (const char* line = start - reinterpret_cast<std::uintptr_t>(start) % cacheLineBytes;
         line < start + bytes; line += cacheLineBytes)
        hwy::Prefetch(line);
    std::atomic_signal_fence(std::memory_order_seq_cst); // or GCC drops the call as having no effect
}

template <class T>
void prefetchObject(const T* object) {
    if (object != nullptr) // as the first of an empty list may be
        prefetchBytes(object, sizeof(T));
}

} // namespace pallet
