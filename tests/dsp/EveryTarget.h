#pragma once

#include "dsp/VectorTarget.h"
#include "support/Test.h"

#include <hwy/targets.h>

namespace pallet::test {

/// Runs a test once for each instruction set that was compiled and that this processor has.
class Kernels : public testing::TestWithParam<std::int64_t> {
protected:
    Kernels() { hwy::SetSupportedTargetsForTest(GetParam()); }
    ~Kernels() override { hwy::SetSupportedTargetsForTest(0); }
};

} // namespace pallet::test
