#pragma once

#include "store/OrganFile.h"

namespace pallet {

/// Which of the folder's files are an organ's, and what must be done so that it has them.
struct OrganSearch {
    /// It changes nothing in the folder.
    static OrganSearch run(Draft& draft, const SampleSet& set, const OrganIdentity& identity);
    /// A transaction.
    void carryOver(Draft& draft) const;
    [[nodiscard]] bool hasWork() const {
        return signs || !relative.empty() || !formerFiles.empty() || !parked.empty();
    }

    StoredOrgan organ;
    bool signs = false;    ///< its file does not know this edition or this place yet
    std::string relative;  ///< another edition, whose work it starts from
    bool succeeds = false; ///< that one is no longer installed, so its history comes along
    std::vector<std::string> formerFiles;
    struct Parked {
        std::string name;
        bool isOwn; ///< or else it only looks so: it goes to the history, and waits on
    };
    std::vector<Parked> parked;
};

/// Gives an organ another ID's work. A named file that it has too, with other contents, gets a further name.
void copyFiles(Draft& draft, const std::string& from, const StoredOrgan& organ, const std::string& cause,
               Taking taking);

/// Keeps the work of a set that could not be opened, until an organ is opened that it fits.
void parkWork(Draft& draft, const OrganChoice& choice);

/// The ID of the file that has been used by any of these editions; empty if there is none.
std::string findEditions(const Draft& draft, const std::set<std::string>& editions);

} // namespace pallet
