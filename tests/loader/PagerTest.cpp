#include "loader/cache/Pager.h"
#include "loader/cache/CacheFolder.h"
#include "support/Test.h"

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

} // namespace pallet::test
