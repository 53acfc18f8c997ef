#include "dsp/VectorTarget.h"

#include "base/Error.h"
#include "base/Text.h"

#include <cstdlib>
#include <hwy/targets.h>

#if HWY_ARCH_X86
#include <xmmintrin.h>
#endif

namespace pallet {
namespace {

/// Highway numbers the better targets of a family lower. Returns a name that is none of them.
std::string capTargets() {
    const char* name = std::getenv("PALLET_VECTORS");
    if (name == nullptr)
        return {};
    for (std::int64_t target = 1; target < HWY_SCALAR; target <<= 1)
        if ((HWY_TARGETS & target) != 0 && lowerAscii(hwy::TargetName(target)) == lowerAscii(name)) {
            hwy::DisableTargets(target - 1);
            return {};
        }
    return name;
}

const std::string unknownCap = capTargets(); // before any kernel is chosen

} // namespace

void checkVectorCap() {
    if (!unknownCap.empty())
        throw Error("PALLET_VECTORS",
                    "names no instruction set of this build, such as " + vectorTargetName());
}

std::string vectorTargetName() {
    return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
}

#if HWY_ARCH_X86

FlushDenormals::FlushDenormals() : saved(_mm_getcsr()) {
    constexpr unsigned flushResultsAndInputs = 0x8040;
    _mm_setcsr(static_cast<unsigned>(saved) | flushResultsAndInputs);
}

FlushDenormals::~FlushDenormals() {
    _mm_setcsr(static_cast<unsigned>(saved));
}

#elif HWY_ARCH_ARM_A64 && !defined(_MSC_VER)

FlushDenormals::FlushDenormals() {
    constexpr unsigned long long flushToZero = 1 << 24;
    asm volatile("mrs %0, fpcr" : "=r"(saved));
    asm volatile("msr fpcr, %0" : : "r"(saved | flushToZero));
}

FlushDenormals::~FlushDenormals() {
    asm volatile("msr fpcr, %0" : : "r"(saved));
}

#else

FlushDenormals::FlushDenormals() = default;
FlushDenormals::~FlushDenormals() = default;

#endif

} // namespace pallet
