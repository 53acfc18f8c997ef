#pragma once

#include "base/Error.h"
#include "base/ThreadChecks.h"
#include "base/Ticker.h"
#include "store/Draft.h"

#include <list>

namespace pallet {

/// Changes to the settings folder, on their way to the disk. Each is made afresh on the files as they then
/// are, under a lock that other processes honour, and is tried again until it is written. Any thread but the
/// audio thread.
class WriteQueue {
public:
    /// It may be run many times, also on files that already have a part of it.
    using Transaction = std::function<void(Draft&)>;
    /// Replaces a file whole, or throws.
    using FileWriter = std::function<void(const fs::path&, std::string_view)>;

    WriteQueue(fs::path where, Draft::Report reportFault, FileWriter writer);
    /// Tries a last time.
    ~WriteQueue();
    WriteQueue(const WriteQueue&) = delete;
    WriteQueue& operator=(const WriteQueue&) = delete;

    /// Those of a `lane` keep their order, and hold up no others. One with a `tag` replaces the last of its
    /// lane that waits, if that has the same.
    void add(const std::string& lane, Transaction transaction, const std::string& tag = {});
    /// Tries now, as its own thread does five times a second. Returns whether all is on disk.
    bool flush();

    [[nodiscard]] bool isEmpty() const;
    /// Why something could not be written, for as long as that holds.
    [[nodiscard]] std::string fault() const;

    /// Returns what `look` makes of the folder as it will be. An Error is reported, and gives an empty
    /// result.
    template <class Look>
    auto read(Look look) {
        using Result = decltype(look(std::declval<Draft&>()));
        const std::scoped_lock lock(previewMutex);
        try {
            Draft& draft = preview();
            const std::size_t damagedBefore = draft.damagedFiles().size();
            Result result = look(draft);
            if (draft.damagedFiles().size() > damagedBefore)
                setAside(draft);
            return result;
        } catch (const Error& error) {
            report(std::string(error.what()) + "; it is left as it is");
            return Result();
        }
    }

    const fs::path folder;

private:
    struct Waiting {
        std::string lane, tag;
        Transaction transaction;
    };
    using Queue = std::list<std::shared_ptr<const Waiting>>;

    Draft& preview();
    void setAside(const Draft& looked);
    void commit(const Transaction& transaction) const;

    const Draft::Report report;
    const FileWriter writeFile;
    Mutex flushMutex, previewMutex;
    std::optional<Draft> previewed; // with `applied` made on it
    Queue applied;
    mutable Mutex mutex; // guards the next two
    Queue waiting;
    std::string lastFault;
    std::optional<Ticker> ticker;
};

} // namespace pallet
