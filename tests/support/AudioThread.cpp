#include "support/AudioThread.h"

#include "base/ThreadChecks.h"
#include "support/Waiting.h"

#include <array>
#include <atomic>
#include <thread>

namespace {

thread_local bool trapsArmed = false;
std::atomic<int> heapCalls = 0, lockCalls = 0, kernelCalls = 0;

} // namespace

#if defined(__GLIBC__) && !defined(PALLET_SANITIZED)
#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <csignal>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name):
// glibc's own names
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void __libc_free(void*);

#pragma GCC visibility push(default)
void* malloc(std::size_t bytes) noexcept {
    heapCalls += trapsArmed ? 1 : 0;
    return __libc_malloc(bytes);
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
    heapCalls += trapsArmed ? 1 : 0;
    return __libc_calloc(count, bytes);
}

void* realloc(void* block, std::size_t bytes) noexcept {
    heapCalls += trapsArmed ? 1 : 0;
    return __libc_realloc(block, bytes);
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
    heapCalls += trapsArmed ? 1 : 0;
    return __libc_memalign(alignment, bytes);
}

void free(void* block) noexcept {
    heapCalls += trapsArmed && block != nullptr ? 1 : 0;
    __libc_free(block);
}

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
    static std::atomic<void*> real = nullptr;
    if (real == nullptr)
        real = dlsym(RTLD_NEXT, "pthread_mutex_lock");
    lockCalls += trapsArmed ? 1 : 0;
    return reinterpret_cast<int (*)(pthread_mutex_t*)>(real.load())(mutex);
}
#pragma GCC visibility pop
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace {

/// From here on this thread's system calls fail and are counted, but for those that it needs to tell the time
/// and end.
bool trapKernelCalls() {
    std::signal(SIGSYS, [](int /*signal*/) { kernelCalls += trapsArmed ? 1 : 0; });
    constexpr std::array<unsigned, 5> allowed{SYS_clock_gettime, SYS_rt_sigreturn, SYS_rt_sigprocmask,
                                              SYS_madvise, SYS_exit};
    std::array<sock_filter, allowed.size() + 3> steps{
        {{BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)}}};
    for (std::size_t index = 0; index < allowed.size(); ++index)
        steps[index + 1] = {BPF_JMP | BPF_JEQ | BPF_K, static_cast<unsigned char>(allowed.size() - index), 0,
                            allowed[index]};
    steps[allowed.size() + 1] = {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_TRAP};
    steps[allowed.size() + 2] = {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW};
    const sock_fprog program{steps.size(), steps.data()};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

} // namespace
#else
namespace {

bool trapKernelCalls() {
    return false;
}

} // namespace
#endif

namespace pallet::test {

std::string forbiddenActs(const std::function<void()>& work, const std::function<void()>& meanwhile) {
    heapCalls = lockCalls = kernelCalls = 0;
    const Deadline deadline("the audio thread's work to end");
    std::atomic<bool> finished = false;
    std::thread audio([&] {
        [[maybe_unused]] const std::string arenaMadeBeforehand(100, ' ');
        trapKernelCalls();
        const AudioThreadScope scope(true);
        trapsArmed = true;
        work();
        trapsArmed = false;
        finished = true;
    });
    while (meanwhile && !finished)
        meanwhile();
    audio.join();
    return std::string(heapCalls > 0 ? "heap " : "") + (lockCalls > 0 ? "lock " : "") +
           (kernelCalls > 0 ? "kernel " : "");
}

} // namespace pallet::test
