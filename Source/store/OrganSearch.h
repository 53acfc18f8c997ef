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
        return signs || !relative.empty() || !displaced.empty() || !formerFiles.empty() || !parked.empty();
    }

    StoredOrgan organ;
    bool signs = false;    ///< its file does not know this edition or this place yet
    std::string relative;  ///< another edition, whose work it starts from
    bool succeeds = false; ///< that one is no longer installed, so its history comes along
    struct Displaced {
        std::string id;
        bool goesOn; ///< its work is the later, and becomes the organ's; or else it goes to the history
    };
    std::vector<Displaced> displaced;
    std::vector<std::string> formerFiles;
    struct Parked {
        std::string name;
        bool isOwn; ///< or else it only looks so: it goes to the history, and waits on
    };
    std::vector<Parked> parked;
};

/// Keeps the work of a set that could not be opened, until an organ is opened that it fits.
void parkWork(Draft& draft, const OrganChoice& choice);

} // namespace pallet
