#pragma once

#include "base/Notices.h"
#include "loader/LoadPriorities.h"
#include "loader/cache/CacheFile.h"
#include "loader/cache/PagePool.h"

#include <condition_variable>
#include <deque>
#include <queue>
#include <thread>

namespace pallet {

/// Reads the audio that follows the heads: first what voices ask for, the most urgent first, and behind that
/// as much as there is room for. Every page is checked, and one that the cache cannot give is made again from
/// its sample. Unless marked, calls are for any thread but the audio thread.
class Pager final : public PageSource {
public:
    /// Where one recording's pages are to be had.
    struct Source {
        CacheFile::Record record;
        Remainder remainder;
        int batch = 0;
        std::function<StoredAudio(Arena&)> remake;
    };

    /// With `everythingFits`, no page is dropped unless the system is short of memory.
    Pager(std::shared_ptr<CacheFile> file, const LoadPriorities& drawn, bool everythingFits,
          std::uint64_t roomBytes);
    ~Pager() override;
    Pager(const Pager&) = delete;
    Pager& operator=(const Pager&) = delete;

    std::span<Page> add(Source source);
    /// No more will be added, and the pages may take so much. The filling can begin.
    void close(std::uint64_t roomBytes);
    /// Starts the readers, if they are not running. They take the caller's priority.
    void start();
    bool fetch(Page& page) override;

    /// Whether every page is in memory for good. Fit for the audio thread.
    [[nodiscard]] bool holdsAll() const { return whole.load(std::memory_order_acquire); }
    /// Whether it has nothing to fill in for the present priorities.
    [[nodiscard]] bool filled() const { return holdsAll() || filledFor == priorities.revision(); }
    [[nodiscard]] const Arena& pooled() const { return pool.memory(); }
    [[nodiscard]] std::uint64_t pooledBytes() const { return pool.usedBytes(); }
    [[nodiscard]] std::uint64_t memoryBytes() const { return pooledBytes() + pageCount * sizeof(Page); }

    Notices faults;
    /// Hears of each read from the cache, on the thread that is about to make it. Set it before `start`.
    std::function<void(std::size_t bytes)> beforeRead;
    /// A test has a machine of its own. Set these before `start`.
    std::function<std::optional<std::uint64_t>()> freeBytes = freeMemoryBytes;
    std::function<std::uint64_t()> idleBytes = idleMemoryBytes;

private:
    using Clock = std::chrono::steady_clock;
    using Lock = std::unique_lock<std::mutex>;
    /// Which other pages may make way: none, those of stops that are in, any, or even the limit.
    enum class Need : std::uint8_t { spare, preferred, asked, awaited };
    enum class Outcome : std::uint8_t { present, noRoom, failed };

    struct Shelf : Source {
        std::vector<Page> pages;
        std::vector<bool> reading;
        Clock::time_point retryAt;
        bool preferred = false;
    };

    void serve();
    void fill();
    // These expect the lock, and let go of it while they read.
    void gatherAsked();
    void fillOnce(Lock& lock, unsigned revision);
    bool fillShelves(Lock& lock, std::span<Shelf* const> order, unsigned revision);
    void followFreeMemory();
    [[nodiscard]] bool keepsAll() const { return fitsWhole && !pool.frugal(); }
    void keepForGood(Page& page);
    char* placeFor(std::size_t bytes, Need need);
    Outcome bring(Lock& lock, Page& page, Need need);
    Outcome install(Lock& lock, Page& page, Need need, std::span<const char> remade);
    Outcome remake(Lock& lock, Page& page, Need need);

    const std::shared_ptr<CacheFile> cache;
    const LoadPriorities& priorities;
    const bool fitsWhole;
    std::atomic<bool> whole = false;
    std::atomic<unsigned> filledFor = 0;
    std::atomic<std::size_t> pageCount = 0;

    std::mutex mutex; // guards the rest
    std::condition_variable work, arrived, rest;
    PagePool pool;
    std::deque<Shelf> shelves;
    std::priority_queue<std::pair<Clock::time_point, Page*>, std::vector<std::pair<Clock::time_point, Page*>>,
                        std::greater<>>
        due;
    std::size_t kept = 0, placings = 0, serving = 0;
    bool closed = false, regrown = false, polling = false, stopping = false;
    bool copiesCostNothing = false; // the system can keep what is read without dropping anything else
    std::vector<std::thread> threads;
};

} // namespace pallet
