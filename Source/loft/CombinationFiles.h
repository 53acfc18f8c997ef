#pragma once

#include "base/Notices.h"
#include "base/ThreadChecks.h"
#include "store/UserFiles.h"

namespace pallet {

/// An organ's files of combinations, and what is brought over from GrandOrgue. Faults become notices. Any
/// thread but the audio thread.
class CombinationFiles {
public:
    CombinationFiles(const UserFiles& userFiles, Notices& sink) : files(userFiles), notices(sink) {}

    void save(const LiveConsole& console, const std::string& name);
    /// These first save what they replace, under a name that no piston browses to.
    void load(LiveConsole& console, const std::string& name);
    void import(LiveConsole& console, const fs::path& file);
    /// Does what a file button has asked for.
    void serve(LiveConsole& console);

    /// In order.
    [[nodiscard]] std::vector<std::string> names(const LiveConsole& console) const {
        return files.combinationFiles(*console.instrument);
    }
    /// The file last saved or loaded.
    [[nodiscard]] std::string current() const;
    /// GrandOrgue's settings for the open organ, while they are on offer.
    [[nodiscard]] fs::path offered() const;
    void offer(const fs::path& file);
    /// For a new organ.
    void turnTo(const fs::path& settings);

private:
    void keep(const LiveConsole& console, const std::string& name) const;

    const UserFiles& files;
    Notices& notices;
    mutable Mutex mutex;
    std::string currentName;
    fs::path onOffer;
};

} // namespace pallet
