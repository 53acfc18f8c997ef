#pragma once

#include "base/Notices.h"
#include "loft/WorkKeeper.h"

namespace pallet {

/// The open organ's files of combinations, and what is brought over from GrandOrgue. Each use is a step that
/// can be undone. Faults become notices. Any thread but the audio thread.
class CombinationFiles {
public:
    CombinationFiles(const UserFiles& userFiles, WorkKeeper& kept, Notices& sink)
        : files(userFiles), keeper(kept), notices(sink) {}

    void save(const LiveConsole& console, const std::string& name);
    /// Returns whether it could.
    bool load(LiveConsole& console, const std::string& name);
    void import(LiveConsole& console, const fs::path& file);
    /// Does what the file buttons have asked for. For one thread at a time.
    void serve(LiveConsole& console);

    /// In order.
    [[nodiscard]] std::vector<std::string> names() const { return files.combinationFiles(*keeper.organ()); }
    /// The file that has been browsed to, or else the one last saved or loaded.
    [[nodiscard]] std::string current() const;
    /// GrandOrgue's settings for the open organ, while they are on offer.
    [[nodiscard]] fs::path offered() const;
    void offer(const fs::path& file);
    /// For a new organ.
    void turnTo(const fs::path& settings);

private:
    /// Empty if there is none.
    [[nodiscard]] std::string neighbour(bool later) const;
    void browseTo(const std::string& name);

    const UserFiles& files;
    WorkKeeper& keeper;
    Notices& notices;
    mutable Mutex mutex;
    std::string browsed;
    fs::path onOffer;
};

} // namespace pallet
