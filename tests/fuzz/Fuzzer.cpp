#include "fuzz/Targets.h"

#include <cstdint>
#include <cstdlib>

/// PALLET_FUZZ_TARGET names the parser.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes,
                                      std::size_t size) { // NOLINT(readability-identifier-naming)
    static const char* const named = std::getenv("PALLET_FUZZ_TARGET");
    pallet::test::fuzz(named != nullptr ? named : "definition", {reinterpret_cast<const char*>(bytes), size});
    return 0;
}
