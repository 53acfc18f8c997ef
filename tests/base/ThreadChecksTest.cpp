#include "base/ThreadChecks.h"
#include "base/Notices.h"
#include "base/Ring.h"
#include "support/Test.h"

namespace pallet::test {

class Contracts : public testing::Test {
protected:
    void SetUp() override {
        if (!checksThreads)
            GTEST_SKIP() << "they are asserted in the sanitizer builds";
        GTEST_FLAG_SET(death_test_style, "threadsafe");
    }
};

TEST_F(Contracts, TheAudioThreadMayLockOnlyWithoutADeadline) {
    Notices notices;
    const auto addWith = [&](bool hasDeadline) {
        const AudioThreadScope audio(hasDeadline);
        notices.add("late");
    };
    EXPECT_DEATH(addWith(true), "not for the audio thread");
    addWith(false);
    EXPECT_THAT(notices.lines(), ElementsAre("late"));
}

TEST_F(Contracts, ARingHasOneReaderAtATime) {
    Ring<int> ring(4);
    ring.push(1, [](std::size_t /*index*/) { return 1; });
    const auto readElsewhere = [&](int /*item*/) {
        std::thread([&] { ring.drain([](int /*same*/) {}); }).join();
    };
    EXPECT_DEATH(ring.drain(readElsewhere), "one thread at a time");
}

TEST_F(Contracts, WhatExpectsAMutexIsHeldToThat) {
    Mutex mutex;
    EXPECT_DEATH(mutex.assertHeld(), "must hold the mutex");
    const std::scoped_lock lock(mutex);
    mutex.assertHeld();
}

} // namespace pallet::test
