#pragma once

#include "base/ThreadChecks.h"

#include <atomic>
#include <vector>

namespace pallet {

/// A queue of fixed size between one writing thread and one reading thread, with no lock.
template <class T>
class Ring {
public:
    explicit Ring(std::size_t capacity) : items(capacity) {}

    /// Adds `item(0 .. count - 1)`, or nothing if they do not all fit.
    template <class Make>
    bool push(std::size_t count, Make item) {
        const OneThreadAtATime::Use writing(writer);
        const std::uint64_t at = written.load(std::memory_order_relaxed);
        if (count > items.size() - (at - taken.load(std::memory_order_acquire)))
            return false;
        for (std::size_t i = 0; i < count; ++i)
            items[(at + i) % items.size()] = item(i);
        written.store(at + count, std::memory_order_release);
        return true;
    }

    /// Hands all that is waiting to `use`.
    template <class Use>
    void drain(Use use) {
        const OneThreadAtATime::Use reading(reader);
        const std::uint64_t end = written.load(std::memory_order_acquire);
        for (std::uint64_t at = taken.load(std::memory_order_relaxed); at < end; ++at)
            use(items[at % items.size()]);
        taken.store(end, std::memory_order_release);
    }

private:
    std::vector<T> items;
    std::atomic<std::uint64_t> written = 0, taken = 0;
    OneThreadAtATime writer, reader;
};

} // namespace pallet
