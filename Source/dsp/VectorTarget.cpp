#include "dsp/VectorTarget.h"

#include <hwy/targets.h>

#if HWY_ARCH_X86
#include <xmmintrin.h>
#endif

namespace pallet {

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
