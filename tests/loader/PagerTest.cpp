#include "loader/cache/Pager.h"
#include "loader/cache/CacheFolder.h"
#include "support/Test.h"

#ifdef __linux__
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace pallet::test {

/// One recording of more pages than a machine that is short of memory is asked for.
class Paging : public PrivateFolders {
protected:
    static constexpr std::size_t pageCount = 1000, allBytes = pageCount * StoredAudio::pageBytes;

    Paging() {
        const std::vector<std::span<const char>> body(pageCount, page);
        record = file->add(fingerprint("key"), {"front", body});
    }

    void start(bool everythingFits, std::uint64_t roomBytes) {
        pager.emplace(file, priorities, everythingFits, roomBytes);
        pager->freeBytes = [this] { return free.load(); };
        pager->idleBytes = [this] { return idle; };
        pages =
            pager->add({record, {.bytes = allBytes, .checksums = std::vector(pageCount, checksum(page))}});
        pager->close(roomBytes);
        pager->start();
        waitUntil("the filling to end", [&] { return pager->filled(); });
    }

    [[nodiscard]] std::size_t present() const { return std::ranges::count_if(pages, &Page::present); }

    const std::string page = std::string(StoredAudio::pageBytes, 'p');
    const std::shared_ptr<CacheFile> file = CacheFolder().extend({"set"}, allBytes, true);
    CacheFile::Record record;
    LoadPriorities priorities;
    std::atomic<std::uint64_t> free = 100'000'000;
    std::uint64_t idle = 0;
    std::optional<Pager> pager;
    std::span<Page> pages;
};

TEST_F(Paging, ASetThatFitsEndsUpWhollyInMemoryOnceAShortageIsOver) {
    start(true, allBytes);
    EXPECT_LT(present(), 900U);
    free = 1'000'000'000;
    waitUntil("all to be held", [&] { return pager->holdsAll(); });
    EXPECT_EQ(present(), pageCount);
    EXPECT_LT(pager->pooledBytes(), allBytes * 101 / 100);
}

TEST_F(Paging, OneThatDoesNotFitGetsItsWholeRoomBackAndNoMore) {
    start(false, 950 * StoredAudio::pageBytes);
    EXPECT_LT(present(), 900U);
    free = 1'000'000'000;
    waitUntil("the pool to grow", [&] { return present() >= 950 && pager->filled(); });
    EXPECT_EQ(present(), 950U);
}

#ifdef __linux__
/// The share of a file that is in the system's cache, once all of it is on the disk.
double systemsShareOf(const fs::path& path) {
    const std::size_t bytes = file_size(path), pageBytes = ::sysconf(_SC_PAGESIZE);
    const int handle = ::open(path.c_str(), O_RDONLY);
    ::fsync(handle);
    void* mapped = ::mmap(nullptr, bytes, PROT_READ, MAP_SHARED, handle, 0);
    std::vector<unsigned char> held(bytes / pageBytes + 1);
    ::mincore(mapped, bytes, held.data());
    ::munmap(mapped, bytes);
    ::close(handle);
    return static_cast<double>(std::ranges::count(held, 1)) / static_cast<double>(held.size());
}

class PagingALargeSet : public Paging {
protected:
    void SetUp() override {
        std::ignore = systemsShareOf(file->path);
        file->file.forget(0, file->file.size());
        if (systemsShareOf(file->path) > 0.5)
            GTEST_SKIP() << "this file system lives in memory";
        free = 10'000'000'000;
        file->leavesNoCopy = true;
    }
};

TEST_F(PagingALargeSet, WhatIsHeldForGoodDoesNotStayInTheSystemsCache) {
    idle = free;
    start(true, allBytes);
    EXPECT_EQ(present(), pageCount);
    EXPECT_LT(systemsShareOf(file->path), 0.1);
}

TEST_F(PagingALargeSet, WhatIsStreamedPushesNothingOutOfTheSystemsCache) {
    idle = 500'000'000;
    start(false, allBytes / 2);
    EXPECT_GE(present(), pageCount / 2);
    EXPECT_LT(systemsShareOf(file->path), 0.1);
}

TEST_F(PagingALargeSet, WhatIsStreamedStaysInMemoryThatNothingElseUses) {
    idle = free;
    start(false, allBytes / 2);
    EXPECT_GT(systemsShareOf(file->path), 0.4);
}
#endif

} // namespace pallet::test
