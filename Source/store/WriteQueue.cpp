#include "store/WriteQueue.h"

#include "base/SharedFile.h"

#include <set>

namespace pallet {

WriteQueue::WriteQueue(fs::path where, Draft::Report reportFault, FileWriter writer)
    : folder(std::move(where)), report(std::move(reportFault)), writeFile(std::move(writer)) {
    ticker.emplace(std::chrono::milliseconds(200), [this] { flush(); });
}

WriteQueue::~WriteQueue() {
    ticker.reset();
    flush();
}

void WriteQueue::add(const std::string& lane, Transaction transaction, const std::string& tag) {
    const std::scoped_lock lock(mutex);
    const auto last =
        std::find_if(waiting.rbegin(), waiting.rend(), [&](const auto& each) { return each->lane == lane; });
    if (last != waiting.rend() && !tag.empty() && (*last)->tag == tag)
        waiting.erase(std::next(last).base());
    waiting.push_back(std::make_shared<const Waiting>(Waiting{lane, tag, std::move(transaction)}));
}

bool WriteQueue::isEmpty() const {
    const std::scoped_lock lock(mutex);
    return waiting.empty();
}

std::string WriteQueue::fault() const {
    const std::scoped_lock lock(mutex);
    return lastFault;
}

void WriteQueue::commit(const Transaction& transaction) const {
    std::error_code saidByTheWrite;
    create_directories(folder, saidByTheWrite);
    // One that another user has made can still be locked. It is let go when it is closed.
    const fs::path lockFile = folder / "lock";
    const SharedFile lock(lockFile, exists(lockFile, saidByTheWrite) ? SharedFile::Opening::find
                                                                     : SharedFile::Opening::create);
    for (const double start = steadySeconds(); !lock.tryLock();
         std::this_thread::sleep_for(std::chrono::milliseconds(1)))
        if (constexpr double patienceSeconds = 3; steadySeconds() > start + patienceSeconds)
            throw Error(utf8(folder), "is kept locked by another Pallet");
    Draft draft(folder, report);
    transaction(draft);
    for (const auto& [file, bytes] : draft.changes()) {
        const fs::path path = draft.pathOf(file);
        if (bytes) {
            create_directories(path.parent_path(), saidByTheWrite);
            writeFile(path, *bytes);
        } else {
            fs::remove(path);
        }
    }
}

bool WriteQueue::flush() {
    const std::scoped_lock flushing(flushMutex);
    std::unique_lock lock(mutex);
    const Queue due = waiting;
    std::set<std::string> heldUp;
    std::string firstFault;
    for (const auto& each : due) {
        if (heldUp.contains(each->lane))
            continue;
        lock.unlock();
        try {
            commit(each->transaction);
        } catch (const std::exception& error) {
            heldUp.insert(each->lane);
            firstFault = firstFault.empty() ? error.what() : firstFault;
        }
        lock.lock();
        if (!heldUp.contains(each->lane))
            waiting.remove(each);
    }
    lastFault = firstFault;
    return heldUp.empty();
}

/// While the disk is full the queue only grows, and the draft is kept from one look to the next.
Draft& WriteQueue::preview() {
    std::unique_lock lock(mutex);
    const Queue now = waiting;
    lock.unlock();
    auto [old, next] = std::mismatch(applied.begin(), applied.end(), now.begin(), now.end());
    if (applied.empty() || old != applied.end()) {
        previewed.emplace(folder, report);
        next = now.begin();
    }
    for (; next != now.end(); ++next)
        try {
            (*next)->transaction(*previewed);
        } catch (const std::exception&) {
            // It will fail on the disk too, where it is reported.
        }
    applied = now;
    return *previewed;
}

void WriteQueue::setAside(const Draft& looked) {
    add("damaged", [files = looked.damagedFiles()](Draft& draft) {
        for (const auto& [file, format] : files)
            draft.open(file, format);
    });
}

} // namespace pallet
