#include "base/Memory.h"
#include "base/Parallel.h"
#include "base/Scheduling.h"
#include "base/SystemTables.h"
#include "support/AudioThread.h"
#include "support/Test.h"

#ifdef __linux__
#include <sys/resource.h>
#include <thread>
#include <unistd.h>

namespace pallet::test {

TEST(ControlGroups, TheTightestOfTheOwnGroupAndItsParentsHolds) {
    const Scratch root;
    EXPECT_EQ(controlGroupRoomBytes(root.folder), std::nullopt);
    const auto put = [&](const std::string& file, const std::string& text) { (void)root.write(file, text); };
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/a rw\n"
                               "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "0::/user.slice/app:1.scope\n");
    put("sys/fs/cgroup/user.slice/app:1.scope/memory.max", "max\n");
    put("sys/fs/cgroup/other.slice/memory.max", "5\n");
    EXPECT_EQ(controlGroupRoomBytes(root.folder), std::nullopt);
    put("sys/fs/cgroup/user.slice/memory.max", "9000\n");
    put("sys/fs/cgroup/user.slice/memory.stat", "file 7000\nanon 2000\n");
    EXPECT_EQ(controlGroupRoomBytes(root.folder), 7000);
    put("sys/fs/cgroup/user.slice/app:1.scope/memory.high", "4000\n");
    EXPECT_EQ(controlGroupRoomBytes(root.folder), 4000);

    put("proc/self/mountinfo",
        "31 22 0:27 /box /sys/fs/cgroup/cpu,memory rw - cgroup cgroup rw,cpu,memory\n");
    put("proc/self/cgroup", "5:pids:/\n4:cpu,memory:/box/inner\n0::/\n");
    put("sys/fs/cgroup/cpu,memory/memory.limit_in_bytes", "3000\n");
    put("sys/fs/cgroup/cpu,memory/memory.stat", "rss 1\ntotal_rss 500\n");
    put("sys/fs/cgroup/cpu,memory/inner/memory.limit_in_bytes", "9223372036854771712\n");
    EXPECT_EQ(controlGroupRoomBytes(root.folder), 2500);
    put("sys/fs/cgroup/cpu,memory/inner/memory.limit_in_bytes", "800\n");
    EXPECT_EQ(controlGroupRoomBytes(root.folder), 800);
}

TEST(Locking, AnArenaLocksWhatItUsesAndNoneOfItOutlivesIt) {
    const auto lockedBytes = [] { return systemFigure("/proc/self/status", "VmLck:").value() * 1024; };
    const std::uint64_t before = lockedBytes();
    {
        Arena arena;
        arena.allocate(3'000'000);
        while (arena.lockMore() == Arena::Locking::advanced) {
        }
        if (lockedBytes() == before)
            GTEST_SKIP() << "nothing can be locked here, as under a sanitizer";
        EXPECT_EQ(arena.lockMore() == Arena::Locking::complete, arena.lockedBytes() == arena.usedBytes());
        EXPECT_GE(lockedBytes() - before, arena.lockedBytes());
        EXPECT_LE(lockedBytes() - before, 4U << 20);
        const std::uint64_t most = lockedBytes();
        EXPECT_TRUE(arena.lockLess());
        EXPECT_EQ(most - lockedBytes(), 2U << 20);
    }
    EXPECT_EQ(lockedBytes(), before);
}

TEST(Scheduling, LoadersRunBelowNormalAndTheirCallerDoesNot) {
    const int before = getpriority(PRIO_PROCESS, 0);
    runBelowNormal([] {
        parallelFor(8, "", {}, [](std::size_t /*index*/) { EXPECT_GE(getpriority(PRIO_PROCESS, 0), 10); });
    });
    EXPECT_EQ(getpriority(PRIO_PROCESS, 0), before);
    EXPECT_EQ(errorOf([] { runBelowNormal([] { throw Error("lost"); }); }), "lost");
}

TEST(Scheduling, WhatIsReportedIsWhatWasGranted) {
    ThreadNumber number = 0;
    EXPECT_EQ(forbiddenActs([&] { number = thisThreadNumber(); }), "");
    std::thread([] {
        const ThreadNumber own = thisThreadNumber();
        EXPECT_EQ(own, gettid());
        const bool granted = askForRealTime(own, helperPriority);
        EXPECT_EQ(realTimePriority(own), granted ? helperPriority : 0);
        giveUpRealTime(own);
        EXPECT_EQ(realTimePriority(own), 0);
        const AudioHelper helper;
        EXPECT_THAT(AudioHelper::all(), ElementsAre(own));
        EXPECT_EQ(realTimePriority(own), granted ? helperPriority : 0);
    }).join();
    EXPECT_THAT(AudioHelper::all(), IsEmpty());
}

} // namespace pallet::test
#endif
