#include "base/Scheduling.h"

#include <algorithm>
#include <future>
#include <mutex>

#ifdef __linux__
#include <pthread.h>
#include <sys/resource.h>
#elif defined(__APPLE__)
#include <pthread/qos.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

namespace pallet {
namespace {

thread_local bool lowered = false;
std::mutex helpersMutex;
std::vector<ThreadNumber> audioHelpers;

} // namespace

void runBelowNormal(const std::function<void()>& work, const std::function<void()>& meanwhile) {
    auto result = std::async(std::launch::async, [&] {
        lowerThisThread();
        work();
    });
    while (meanwhile && result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready)
        meanwhile();
    result.get();
}

bool runsBelowNormal() {
    return lowered;
}

void lowerThisThread() {
    lowered = true;
#ifdef __linux__
    constexpr int niceness = 10;
    giveUpRealTime(thisThreadNumber());
    ::setpriority(PRIO_PROCESS, thisThreadNumber(), std::max(::getpriority(PRIO_PROCESS, 0), niceness));
#elif defined(__APPLE__)
    pthread_set_qos_class_self_np(QOS_CLASS_UTILITY, 0);
#elif defined(_WIN32)
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
#endif
}

#ifdef __linux__

/// gettid is a system call. The number of the thread's clock holds the same, and is had without one.
ThreadNumber thisThreadNumber() {
    clockid_t clock = 0;
    return ::pthread_getcpuclockid(::pthread_self(), &clock) == 0 ? ~(clock >> 3) : 0;
}

int realTimePriority(ThreadNumber thread) {
    sched_param now{};
    return thread != 0 && ::sched_getparam(thread, &now) == 0 ? now.sched_priority : 0;
}

bool askForRealTime(ThreadNumber thread, int priority) {
    const auto take = [&](int level) {
        const sched_param wanted{level};
        return thread != 0 && ::sched_setscheduler(thread, SCHED_FIFO | SCHED_RESET_ON_FORK, &wanted) == 0;
    };
    rlimit allowed{};
    return take(priority) || (::getrlimit(RLIMIT_RTPRIO, &allowed) == 0 &&
                              take(static_cast<int>(std::min<rlim_t>(allowed.rlim_cur, priority))));
}

void giveUpRealTime(ThreadNumber thread) {
    const sched_param usual{};
    if (realTimePriority(thread) > 0)
        ::sched_setscheduler(thread, SCHED_OTHER | SCHED_RESET_ON_FORK, &usual);
}

#else

ThreadNumber thisThreadNumber() {
    return 0;
}

int realTimePriority(ThreadNumber /*thread*/) {
    return 0;
}

bool askForRealTime(ThreadNumber /*thread*/, int /*priority*/) {
    return false;
}

void giveUpRealTime(ThreadNumber /*thread*/) {}

#endif

AudioHelper::AudioHelper() {
#ifdef __APPLE__
    pthread_set_qos_class_self_np(QOS_CLASS_USER_INTERACTIVE, 0);
#elif defined(_WIN32)
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_HIGHEST);
#endif
    askForRealTime(thisThreadNumber(), helperPriority);
    const std::scoped_lock lock(helpersMutex);
    audioHelpers.push_back(thisThreadNumber());
}

AudioHelper::~AudioHelper() {
    const std::scoped_lock lock(helpersMutex);
    audioHelpers.erase(std::ranges::find(audioHelpers, thisThreadNumber()));
}

std::vector<ThreadNumber> AudioHelper::all() {
    const std::scoped_lock lock(helpersMutex);
    return audioHelpers;
}

} // namespace pallet
