#pragma once

#include <functional>
#include <string>

namespace pallet::test {

/// The traps stand in for the C library's allocator, which the sanitizers want for themselves.
#if defined(__GLIBC__) && !defined(PALLET_SANITIZED)
inline constexpr bool hasTraps = true;
#else
inline constexpr bool hasTraps = false;
#endif

/// Runs `work` on a new thread, and lists what it did that an audio thread must not: allocate, free, lock, or
/// call the kernel for anything but the time. Meanwhile the calling thread runs `meanwhile` over and over.
std::string forbiddenActs(const std::function<void()>& work, const std::function<void()>& meanwhile = {});

} // namespace pallet::test
