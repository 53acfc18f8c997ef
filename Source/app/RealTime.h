#pragma once

#include "base/Scheduling.h"

#include <cstdint>
#include <future>
#include <set>
#include <string>

namespace pallet::app {

/// Gets real-time scheduling for the audio thread and its helpers: directly, or else from RealtimeKit. Other
/// systems than Linux give it to their audio threads unasked.
class RealTime {
public:
    /// Fit for the audio thread, which calls it.
    static void noteAudioThread();
    static void forgetAudioThread();

    /// Asks for whichever thread is new. Call it every second.
    void keepUp();
    /// What was granted, for the player; empty where there is nothing to tell.
    [[nodiscard]] static std::string report();

private:
    /// After an overload: whether to ask for the audio thread again.
    bool mayComeBack();

    ThreadNumber watched = 0;
    std::uint64_t pauses = 0;
    bool seenRealTime = false;
    std::set<ThreadNumber> asked;
    std::future<void> asking; // RealtimeKit may take seconds to start
};

} // namespace pallet::app
