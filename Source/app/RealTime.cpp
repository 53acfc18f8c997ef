#include "app/RealTime.h"

#include "base/SystemTables.h"

#include <algorithm>
#include <atomic>
#include <map>

#ifdef __linux__
#include <csignal>
#include <dbus/dbus.h>
#include <sys/resource.h>
#endif

namespace pallet::app {
namespace {

constexpr int audioPriority = 20; // the most that RealtimeKit grants as it comes
std::atomic<ThreadNumber> audioThread = 0;
std::atomic<bool> steppedDown = false;

/// The kernel counts a real-time thread's time without a pause, and clears that count only when it wakes as
/// one. So overloads in a row add up, and each has its warning later, until there is no room for another.
constexpr int mostOverloads = 4;
std::atomic<int> overloads = 0;

#ifdef __linux__

/// Where the process is killed for running so long without a pause, it steps down at a warning before that.
void askForWarning(rlim_t killedAtMicroseconds = RLIM_INFINITY) {
    rlimit bound{};
    ::getrlimit(RLIMIT_RTTIME, &bound);
    bound.rlim_max = std::min(bound.rlim_max, killedAtMicroseconds);
    if (bound.rlim_max == RLIM_INFINITY)
        return;
    bound.rlim_cur = bound.rlim_max / 10 * (5 + std::min(overloads.load(), mostOverloads - 1));
    std::signal(SIGXCPU, [](int /*number*/) {
        giveUpRealTime(audioThread);
        if (!steppedDown.exchange(true))
            ++overloads;
    });
    ::setrlimit(RLIMIT_RTTIME, &bound);
}

void askRealtimeKit(const std::map<ThreadNumber, int>& priorities) {
    DBusConnection* bus = dbus_bus_get_private(DBUS_BUS_SYSTEM, nullptr);
    if (bus == nullptr)
        return;
    dbus_connection_set_exit_on_disconnect(bus, 0);
    askForWarning(200'000); // it serves only a process that agrees to this
    using Message = std::unique_ptr<DBusMessage, void (*)(DBusMessage*)>;
    constexpr const char* kit = "org.freedesktop.RealtimeKit1";
    constexpr int patienceMs = 3000;
    for (const auto& [thread, priority] : priorities) {
        const Message call(
            dbus_message_new_method_call(kit, "/org/freedesktop/RealtimeKit1", kit, "MakeThreadRealtime"),
            dbus_message_unref);
        const dbus_uint64_t number = thread;
        const dbus_uint32_t level = priority;
        dbus_message_append_args(call.get(), DBUS_TYPE_UINT64, &number, DBUS_TYPE_UINT32, &level,
                                 DBUS_TYPE_INVALID);
        const Message reply(dbus_connection_send_with_reply_and_block(bus, call.get(), patienceMs, nullptr),
                            dbus_message_unref);
        if (!reply)
            break;
    }
    dbus_connection_close(bus);
    dbus_connection_unref(bus);
}

#else

void askForWarning() {}
void askRealtimeKit(const std::map<ThreadNumber, int>& /*priorities*/) {}

#endif

} // namespace

void RealTime::noteAudioThread() {
    if (audioThread.load(std::memory_order_relaxed) == 0)
        audioThread = thisThreadNumber();
}

void RealTime::forgetAudioThread() {
    audioThread = 0;
}

bool RealTime::mayComeBack() {
    constexpr std::uint64_t fewestPausesASecond = 4;
    const std::uint64_t before =
        std::exchange(pauses, systemFigure("/proc/self/task/" + std::to_string(watched) + "/status",
                                           "voluntary_ctxt_switches:")
                                  .value_or(0));
    return steppedDown && overloads < mostOverloads && pauses >= before + fewestPausesASecond;
}

void RealTime::keepUp() {
    if (asking.valid() && asking.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
        return;
    const ThreadNumber thread = audioThread;
    const bool isNew = std::exchange(watched, thread) != thread;
    const bool wasRealTime = std::exchange(seenRealTime, realTimePriority(thread) > 0);
    if (isNew || (wasRealTime && seenRealTime)) { // to last a second so, it must have paused
        overloads = 0;
        steppedDown = false;
    }
    if (mayComeBack()) {
        steppedDown = false;
        asked.erase(thread);
    }
    askForWarning(); // a sound server's library may have agreed to such a limit too
    std::map<ThreadNumber, int> wanting{{thread, audioPriority}};
    for (const ThreadNumber helper : AudioHelper::all())
        wanting[helper] = helperPriority;
    std::erase_if(asked, [&](ThreadNumber each) { return !wanting.contains(each); });
    std::erase_if(wanting, [&](const auto& want) {
        return want.first == 0 || !asked.insert(want.first).second || realTimePriority(want.first) > 0 ||
               askForRealTime(want.first, want.second);
    });
    if (!wanting.empty())
        asking = std::async(std::launch::async, askRealtimeKit, std::move(wanting));
}

std::string RealTime::report() {
    if (audioThread == 0)
        return {};
    const int priority = realTimePriority(audioThread);
    const auto helpers = AudioHelper::all();
    const auto granted =
        std::ranges::count_if(helpers, [](ThreadNumber each) { return realTimePriority(each) > 0; });
    const std::string audio =
        priority > 0  ? "The audio thread is real-time, at priority " + std::to_string(priority) + "."
        : steppedDown ? "The audio thread has given up real time in an overload. Try a larger buffer."
                      : "The audio thread is not real-time, so other programs can make it crackle. Install "
                        "rtkit, or allow your user an rtprio.";
    return audio + (helpers.empty() ? ""
                                    : " Real-time helpers: " + std::to_string(granted) + " of " +
                                          std::to_string(helpers.size()) + ".");
}

} // namespace pallet::app
