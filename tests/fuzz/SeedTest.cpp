#include "fuzz/Targets.h"
#include "support/Test.h"

namespace pallet::test {

/// With PALLET_FUZZ_SEEDS naming a folder, this also leaves them there for the fuzzer.
TEST(Fuzzing, EverySeedIsAcceptedByItsParser) {
    const char* folder = std::getenv("PALLET_FUZZ_SEEDS");
    for (const auto& [target, seeds] : fuzzSeeds())
        for (const auto& seed : seeds) {
            EXPECT_TRUE(fuzz(target, seed)) << target;
            if (folder == nullptr)
                continue;
            create_directories(fs::path(folder) / target);
            writeFileAtomically(fs::path(folder) / target / fingerprint(seed), seed);
        }
}

TEST(Fuzzing, SeedsSurviveBeingCutShortAndScribbledOn) {
    Random random(1);
    for (const auto& [target, seeds] : fuzzSeeds()) {
        int refused = 0;
        for (int round = 0; round < 60; ++round) {
            auto bytes = seeds[round % seeds.size()];
            bytes[random.below(std::min(countOf(bytes), 600))] = static_cast<char>(random.next());
            bytes.resize(round % 2 == 0 ? bytes.size() : random.below(countOf(bytes)));
            refused += fuzz(target, bytes) ? 0 : 1;
        }
        EXPECT_GT(refused, 0) << target;
    }
}

} // namespace pallet::test
