#pragma once

#include "base/Ticker.h"

#include <cstdio>
#include <cstdlib>
#include <string>

/// No test waits without a bound, or without saying for what.
namespace pallet::test {

/// Ends the process with that message if it lives too long. A wait that blocks cannot be left in any other
/// way.
class Deadline {
public:
    explicit Deadline(const std::string& awaited)
        : watch(std::chrono::seconds(patienceSeconds), [awaited] {
              std::fprintf(stderr, "FAILED: waited %d s for %s\n", patienceSeconds, awaited.c_str());
              std::_Exit(1);
          }) {}

private:
    static constexpr int patienceSeconds = 200; // under ctest's own limit, which names nothing

    Ticker watch;
};

inline void waitUntil(const std::string& awaited, const std::function<bool()>& hasHappened) {
    const Deadline deadline(awaited);
    while (!hasHappened())
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

/// For a Loft or a Player.
template <class Opener>
void awaitLoad(Opener& opener) {
    const Deadline deadline("a set to load");
    opener.waitUntilLoaded();
}

} // namespace pallet::test
