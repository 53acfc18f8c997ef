#pragma once

#include <functional>
#include <vector>

/// Who goes first on the processor: the audio thread, then its helpers, and the loaders last.
namespace pallet {

/// Runs `work` on a thread of its own below normal priority, and waits for it. A thread cannot come back from
/// there, nor can those that it starts. While it waits, it calls `meanwhile` every 20 ms. Rethrows.
void runBelowNormal(const std::function<void()>& work, const std::function<void()>& meanwhile = {});
[[nodiscard]] bool runsBelowNormal();
void lowerThisThread();

/// The system's number for a thread; 0 where Pallet has no use for one.
using ThreadNumber = int;
/// Fit for the audio thread.
ThreadNumber thisThreadNumber();

/// Under every audio thread, a host's too, and over all that is not real-time.
inline constexpr int helperPriority = 1;

/// These act on Linux alone. The priority is 0 for a thread that is not real-time.
int realTimePriority(ThreadNumber thread);
/// Takes a lower priority if only that is allowed, and says whether any was.
bool askForRealTime(ThreadNumber thread, int priority);
/// Fit for a signal handler.
void giveUpRealTime(ThreadNumber thread);

/// While one lives, this thread helps an audio thread. It asks for real time, and is listed so that the app
/// can ask again by other means.
class AudioHelper {
public:
    AudioHelper();
    ~AudioHelper();
    AudioHelper(const AudioHelper&) = delete;
    AudioHelper& operator=(const AudioHelper&) = delete;

    static std::vector<ThreadNumber> all();
};

} // namespace pallet
