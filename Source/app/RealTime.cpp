#include "app/RealTime.h"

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
std::atomic<bool> overran = false;

#ifdef __linux__

/// RealtimeKit serves only a process that agrees to be killed if it runs for 200 ms without a pause. An
/// overloaded organ must not be, so it steps down at the warning before that.
void boundRealTime() {
    constexpr rlim_t killedAtMicroseconds = 200'000;
    rlimit bound{};
    ::getrlimit(RLIMIT_RTTIME, &bound);
    bound.rlim_max = std::min(bound.rlim_max, killedAtMicroseconds);
    bound.rlim_cur = bound.rlim_max * 3 / 4;
    std::signal(SIGXCPU, [](int /*number*/) {
        giveUpRealTime(audioThread);
        overran = true;
    });
    ::setrlimit(RLIMIT_RTTIME, &bound);
}

void askRealtimeKit(const std::map<ThreadNumber, int>& priorities) {
    DBusConnection* bus = dbus_bus_get_private(DBUS_BUS_SYSTEM, nullptr);
    if (bus == nullptr)
        return;
    dbus_connection_set_exit_on_disconnect(bus, 0);
    boundRealTime();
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

void RealTime::keepUp() {
    if (asking.valid() && asking.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
        return;
    if (overran.exchange(false))
        asked.clear();
    std::map<ThreadNumber, int> wanting{{audioThread, audioPriority}};
    for (const ThreadNumber helper : AudioHelper::all())
        wanting[helper] = helperPriority;
    std::erase_if(asked, [&](ThreadNumber thread) { return !wanting.contains(thread); });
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
    return (priority > 0
                ? "The audio thread is real-time, at priority " + std::to_string(priority) + "."
                : "The audio thread is not real-time, so other programs can make it crackle. Install "
                  "rtkit, or allow your user an rtprio.") +
           (helpers.empty() ? ""
                            : " Real-time helpers: " + std::to_string(granted) + " of " +
                                  std::to_string(helpers.size()) + ".");
}

} // namespace pallet::app
