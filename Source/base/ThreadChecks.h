#pragma once

#include <atomic>
#include <mutex>
#include <thread>

/// Which thread may call what, as assertions. They act in the sanitizer builds, and elsewhere compile to
/// nothing.
namespace pallet {

#ifdef PALLET_SANITIZED
inline constexpr bool checksThreads = true;
#else
inline constexpr bool checksThreads = false;
#endif

[[noreturn]] void reportBrokenContract(const char* contract);

inline void assertContract(bool holds, const char* contract) {
    if (checksThreads && !holds)
        reportBrokenContract(contract);
}

/// While one lives with a deadline, this thread is an audio thread. An offline render has none, and may wait.
class AudioThreadScope {
public:
    explicit AudioThreadScope(bool hasDeadline) : before(checksThreads && exchange(hasDeadline)) {}
    ~AudioThreadScope() {
        if (checksThreads)
            exchange(before);
    }
    AudioThreadScope(const AudioThreadScope&) = delete;
    AudioThreadScope& operator=(const AudioThreadScope&) = delete;

    [[nodiscard]] static bool active();

private:
    static bool exchange(bool isActive);

    const bool before;
};

/// For whatever allocates, frees, locks, waits or touches a file.
inline void assertNotAudioThread() {
    assertContract(!checksThreads || !AudioThreadScope::active(), "this is not for the audio thread");
}

/// For work that has no lock, since only one thread at a time may do it.
class OneThreadAtATime {
public:
    /// These may nest.
    class Use {
    public:
        explicit Use(OneThreadAtATime& used) : guard(used) {
            if (!checksThreads)
                return;
            // Relaxed, or the check would order the threads and hide their races from the sanitizer.
            outer = guard.user.exchange(std::this_thread::get_id(), std::memory_order_relaxed);
            assertContract(outer == std::thread::id() || outer == std::this_thread::get_id(),
                           "this is for one thread at a time");
        }
        ~Use() {
            if (checksThreads)
                guard.user.store(outer, std::memory_order_relaxed);
        }
        Use(const Use&) = delete;
        Use& operator=(const Use&) = delete;

    private:
        OneThreadAtATime& guard;
        std::thread::id outer;
    };

private:
    std::atomic<std::thread::id> user;
};

/// A mutex that the audio thread must not take, and that knows who holds it.
class Mutex {
public:
    void lock() {
        assertNotAudioThread();
        mutex.lock();
        if (checksThreads)
            holder.store(std::this_thread::get_id(), std::memory_order_relaxed);
    }
    void unlock() {
        if (checksThreads)
            holder.store({}, std::memory_order_relaxed);
        mutex.unlock();
    }
    void assertHeld() const {
        assertContract(!checksThreads || holder.load(std::memory_order_relaxed) == std::this_thread::get_id(),
                       "the caller must hold the mutex");
    }

private:
    std::mutex mutex;
    std::atomic<std::thread::id> holder;
};

/// Likewise, for one that its holder may take again.
class RecursiveMutex {
public:
    void lock() {
        assertNotAudioThread();
        mutex.lock();
    }
    void unlock() { mutex.unlock(); }

private:
    std::recursive_mutex mutex;
};

} // namespace pallet
