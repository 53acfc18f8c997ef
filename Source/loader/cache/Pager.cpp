#include "loader/cache/Pager.h"

#include "base/Scheduling.h"

namespace pallet {
namespace {

/// The audio thread cannot wake another, so the readers look.
constexpr std::chrono::milliseconds askingPause(2);

} // namespace

Pager::Pager(std::shared_ptr<CacheFile> file, const LoadPriorities& drawn, bool everythingFits,
             std::uint64_t roomBytes)
    : cache(std::move(file)), priorities(drawn), fitsWhole(everythingFits) {
    pool.limitBytes = roomBytes;
}

Pager::~Pager() {
    {
        const Lock lock(mutex);
        stopping = true;
    }
    work.notify_all();
    rest.notify_all();
    for (auto& thread : threads)
        thread.join();
}

std::span<Page> Pager::add(Source source) {
    const std::size_t count = source.remainder.checksums.size();
    const Lock lock(mutex);
    Shelf& shelf =
        shelves.emplace_back(Shelf{std::move(source), std::vector<Page>(count), std::vector<bool>(count)});
    for (Page& page : shelf.pages) {
        page.source = this;
        page.recording = static_cast<std::uint32_t>(shelves.size() - 1);
    }
    pageCount += count;
    return shelf.pages;
}

void Pager::close(std::uint64_t roomBytes) {
    const Lock lock(mutex);
    pool.limitBytes = roomBytes;
    closed = true;
    rest.notify_all();
}

void Pager::start() {
    constexpr std::size_t readers = 4; // a solid-state disk needs several reads at once to reach its rate
    const Lock lock(mutex);
    if (!threads.empty())
        return;
    threads.emplace_back([this] { fill(); });
    while (threads.size() <= readers)
        threads.emplace_back([this] { serve(); });
}

bool Pager::fetch(Page& page) {
    assertNotAudioThread();
    Lock lock(mutex);
    gatherAsked(); // a page on that list cannot make way, and a render may outrun the readers
    return bring(lock, page, Need::awaited) == Outcome::present;
}

void Pager::gatherAsked() {
    const auto now = Clock::now();
    for (Page* page = asked.exchange(nullptr); page != nullptr;) {
        due.emplace(now + std::chrono::microseconds(std::lround(page->leadSeconds * 1e6)), page);
        std::exchange(page, page->nextAsked)->state.fetch_and(~Page::askedBit);
    }
}

void Pager::serve() {
    Lock lock(mutex);
    while (!stopping && !whole) {
        gatherAsked();
        if (due.empty() && polling) {
            work.wait(lock);
        } else if (due.empty()) {
            polling = true;
            work.wait_for(lock, askingPause);
            polling = false;
        } else {
            const auto next = due.top();
            due.pop();
            work.notify_one();
            ++serving;
            const bool noRoom =
                next.second->claimed() && bring(lock, *next.second, Need::asked) == Outcome::noRoom;
            --serving;
            if (noRoom) {
                due.push(next);
                rest.wait_for(lock, askingPause);
            }
        }
    }
    work.notify_all();
}

void Pager::fill() {
    lowerThisThread();
    Lock lock(mutex);
    while (!stopping && !whole) {
        if (pool.frugal())
            followFreeMemory();
        if (const unsigned revision = priorities.revision(); closed && revision != filledFor) {
            regrown = false;
            fillOnce(lock, revision);
            filledFor = regrown ? 0 : revision;
        }
        pool.repay();
        whole = closed && kept == pageCount;
        rest.wait_for(lock, std::chrono::milliseconds(50), [this] { return stopping; });
    }
}

void Pager::fillOnce(Lock& lock, unsigned revision) {
    const std::vector<int> preferred = priorities.get();
    const std::set<int> batches(preferred.begin(), preferred.end());
    std::array<std::vector<Shelf*>, 2> rounds;
    for (Shelf& shelf : shelves) {
        shelf.preferred = batches.contains(shelf.batch);
        rounds[shelf.preferred ? 0 : 1].push_back(&shelf);
    }
    if (fillShelves(lock, rounds[0], revision))
        fillShelves(lock, rounds[1], revision);
}

/// Where not all fits, every recording gets a little more in turn, as that gives the disk the most time.
bool Pager::fillShelves(Lock& lock, std::span<Shelf* const> order, unsigned revision) {
    const std::size_t step = keepsAll() ? SIZE_MAX / 2 : 1;
    bool more = true;
    for (std::size_t depth = 0; std::exchange(more, false); depth += step)
        for (Shelf* shelf : order) {
            if (keepsAll() && !shelf->pages.back().present()) {
                lock.unlock();
                cache->file.expect(shelf->record.body() + shelf->remainder.offset, shelf->remainder.bytes);
                lock.lock();
            }
            more |= depth + step < shelf->pages.size();
            for (std::size_t page = depth; page < std::min(depth + step, shelf->pages.size()); ++page) {
                while (!stopping && (serving > 0 || !due.empty()))
                    rest.wait_for(lock, askingPause);
                if (stopping || revision != priorities.revision() ||
                    bring(lock, shelf->pages[page], shelf->preferred ? Need::preferred : Need::spare) ==
                        Outcome::noRoom)
                    return false;
            }
        }
    return true;
}

/// Other programs, or another organ, may take what was free when this one was opened, and give it back.
void Pager::followFreeMemory() {
    constexpr std::uint64_t leastFreeBytes = 256'000'000, leastIdleBytes = 1'000'000'000;
    const std::uint64_t stillToTake =
        pool.limitBytes - std::min<std::uint64_t>(pool.limitBytes, pooledBytes());
    copiesCostNothing = idleBytes() > leastIdleBytes + stillToTake;
    const std::uint64_t free = freeBytes().value_or(UINT64_MAX);
    if (!pool.frugal() && free < leastFreeBytes) {
        pool.stopGrowing(leastFreeBytes / 4);
    } else if (pool.frugal() && free >= 2 * leastFreeBytes) {
        pool.growAgain();
        filledFor = 0;
        regrown = true;
        if (fitsWhole)
            for (Page* page : pool.giveUpTenants())
                keepForGood(*page);
    }
}

void Pager::keepForGood(Page& page) {
    page.claim();
    ++kept;
}

char* Pager::placeFor(std::size_t bytes, Need need) {
    if (placings++ % 256 == 0)
        followFreeMemory();
    const auto mayDrop = [&](const Page& other) {
        return need >= Need::asked || (need == Need::preferred && !shelves[other.recording].preferred);
    };
    try {
        return keepsAll() ? pool.takeForGood(bytes) : pool.take(mayDrop, need == Need::awaited);
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

Pager::Outcome Pager::bring(Lock& lock, Page& page, Need need) {
    if (!page.present() && Clock::now() < shelves[page.recording].retryAt)
        return Outcome::failed;
    const Outcome outcome = install(lock, page, need, {});
    return outcome == Outcome::failed ? remake(lock, page, need) : outcome;
}

/// From the cache, unless the whole remainder is given.
Pager::Outcome Pager::install(Lock& lock, Page& page, Need need, std::span<const char> remade) {
    Shelf& shelf = shelves[page.recording];
    const std::size_t index = &page - shelf.pages.data(), offset = index * StoredAudio::pageBytes;
    arrived.wait(lock, [&] { return !shelf.reading[index]; });
    if (page.present())
        return Outcome::present;
    const std::size_t bytes = shelf.remainder.bytesOf(index);
    const bool retried = page.data != nullptr; // it has a place for good, and its last read failed
    page.data = retried ? page.data : placeFor(bytes, need);
    if (page.data == nullptr)
        return Outcome::noRoom;
    const bool forGood = retried || keepsAll();
    const bool keepCopy = !forGood && copiesCostNothing; // the page may make way, and be wanted again
    shelf.reading[index] = true;
    lock.unlock();

    const std::span place(page.data, bytes);
    bool sound = true;
    if (remade.empty()) {
        if (beforeRead)
            beforeRead(bytes);
        sound = cache->readBody(shelf.record, shelf.remainder.offset + offset, place, keepCopy) &&
                checksum(place) == shelf.remainder.checksums[index];
    } else {
        std::ranges::copy(remade.subspan(offset, bytes), place.begin());
    }

    lock.lock();
    shelf.reading[index] = false;
    arrived.notify_all();
    if (!sound) {
        if (!forGood)
            pool.giveBack(std::exchange(page.data, nullptr));
        return Outcome::failed;
    }
    forGood || keepsAll() ? keepForGood(page) : pool.occupy(page);
    page.state.fetch_or(Page::presentBit);
    return Outcome::present;
}

Pager::Outcome Pager::remake(Lock& lock, Page& page, Need need) {
    Shelf& shelf = shelves[page.recording];
    lock.unlock();
    faults.add(utf8(cache->path) + ": is damaged or out of reach; what it lacks is read from the samples");
    Arena scratch;
    std::span<const char> remade;
    try {
        const auto audio = shelf.remake(scratch).bytes;
        remade = audio.last(std::min(audio.size(), shelf.remainder.bytes));
    } catch (const std::exception&) {
        remade = {};
    }
    if (!shelf.remainder.matches(remade)) {
        faults.add(
            utf8(cache->path) +
            ": some samples have gone or changed too, so their tails are cut short; open the set again");
        lock.lock();
        shelf.retryAt = Clock::now() + std::chrono::seconds(2);
        return Outcome::failed;
    }
    cache->mend(shelf.record, shelf.remainder.offset, remade);
    lock.lock();
    const Outcome outcome = install(lock, page, need, remade);
    // The cache may not take the mending, and the voice will want these next.
    for (Page& later : std::span(shelf.pages).subspan(&page - shelf.pages.data() + 1))
        install(lock, later, std::min(need, Need::asked), remade);
    return outcome;
}

} // namespace pallet
