#include "base/ThreadChecks.h"

#include <cstdio>
#include <cstdlib>
#include <utility>

namespace pallet {
namespace {

thread_local bool isAudioThread = false;

} // namespace

void reportBrokenContract(const char* contract) {
    std::fprintf(stderr, "Pallet: a thread has broken a contract: %s\n", contract);
    std::abort();
}

bool AudioThreadScope::active() {
    return isAudioThread;
}

bool AudioThreadScope::exchange(bool isActive) {
    return std::exchange(isAudioThread, isActive);
}

} // namespace pallet
