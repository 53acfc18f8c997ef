#include "base/Parallel.h"
#include "support/Test.h"

#ifndef _WIN32
#include <sys/resource.h>
#endif

#include <csignal>
#include <fstream>

namespace pallet::test {

#ifndef _WIN32
TEST(AtomicFile, AKillDuringTheWriteLeavesTheOldFile) {
    const Scratch scratch;
    const auto path = scratch.write("settings", "old");
    const auto writeAndDie = [&] {
        const AtomicFile file(path);
        std::ofstream(file.draft()) << "half of the n" << std::flush;
        raise(SIGKILL);
    };
    EXPECT_EXIT(writeAndDie(), testing::KilledBySignal(SIGKILL), "");
    EXPECT_EQ(scratch.read("settings"), "old");
}

TEST(AtomicFile, AFullDiskLeavesTheOldFileAndNoDraft) {
    const Scratch scratch;
    const auto path = scratch.write("settings", "old");
    const auto writeTooMuch = [&] {
        std::signal(SIGXFSZ, SIG_IGN);
        const rlimit limit{1000, 1000};
        setrlimit(RLIMIT_FSIZE, &limit);
        _exit(errorOf([&] {
                  writeFileAtomically(path, std::string(5000, 'x'));
              }).starts_with(path + ": cannot be written")
                  ? 0
                  : 1);
    };
    EXPECT_EXIT(writeTooMuch(), testing::ExitedWithCode(0), "");
    EXPECT_EQ(scratch.read("settings"), "old");
    EXPECT_THAT(scratch.names(), ElementsAre("settings"));
}
#endif

TEST(Parallel, DoesEachJobOnceAndPassesOnAFault) {
    std::vector<int> visits(1000);
    parallelFor(visits.size(), "", {}, [&](std::size_t job) { ++visits[job]; });
    EXPECT_EQ(visits, std::vector(1000, 1));
    EXPECT_EQ(errorOf([] { parallelFor(9, "", {}, [](std::size_t /*job*/) { throw Error("fault"); }); }),
              "fault");
}

} // namespace pallet::test
