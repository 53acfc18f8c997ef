#pragma once

#include "state/Screens.h"
#include "state/Transfers.h"
#include "store/OrganFile.h"
#include "store/WriteQueue.h"

namespace pallet {

/// The files in the user's settings folder, which several processes may share. A change returns at once and
/// goes through the WriteQueue; what is read already has it. Unless marked nothing throws: faults go to
/// `report`, and playing goes on.
class UserFiles {
public:
    using Known = std::shared_ptr<const StoredOrgan>;

    explicit UserFiles(Draft::Report reportFault, fs::path where = userSettingsFolder(),
                       WriteQueue::FileWriter writer = writeFileAtomically)
        : report(std::move(reportFault)), queue(std::move(where), report, std::move(writer)) {}

    /// See WriteQueue.
    bool flush() const { return queue.flush(); }
    [[nodiscard]] bool allWritten() const { return queue.isEmpty(); }
    [[nodiscard]] std::string fault() const { return queue.fault(); }

    [[nodiscard]] Preferences preferences() const;
    /// It is called later, and perhaps often.
    void changePreferences(std::function<void(Preferences&)> change) const;

    /// Finds the set's files, and carries over those that it had under another name or in an earlier release.
    Known identify(const SampleSet& set) const;
    /// The one last identified there, or null.
    [[nodiscard]] Known organAt(const std::string& location) const;

    [[nodiscard]] OrganChoice organ(const StoredOrgan& known) const;
    /// Each changes whenever its file does, and is empty while there is none.
    struct Stamp {
        std::string organ, preferences;

        bool operator==(const Stamp&) const = default;
    };
    [[nodiscard]] Stamp stampOf(const StoredOrgan& known) const;
    /// See OrganFile.
    void commit(const Known& known, Change change, bool fromHost) const;
    void absorb(const Known& known, OrganChoice saved, std::string cause, Taking taking) const;
    /// Keeps in the history those pieces that the organ's file does not have.
    void keepAside(const Known& known, Work pieces, std::string cause) const;
    /// For a set that could not be opened.
    void park(OrganChoice saved) const;

    /// The latest first.
    [[nodiscard]] std::vector<std::string> historyNames(const StoredOrgan& known) const;
    [[nodiscard]] std::optional<HistoryEntry> historyEntry(const StoredOrgan& known,
                                                           const std::string& name) const;
    [[nodiscard]] Work valuesBefore(const StoredOrgan& known, const std::string& name,
                                    bool undoesLaterOnes) const;

    [[nodiscard]] Screens screens(const std::string& location) const;
    void storeScreens(const std::string& location, const Screens& screens) const;
    [[nodiscard]] Transfers transfers(const StoredOrgan& known) const;
    void storeTransfers(const Known& known, const Transfers& transfers) const;

    /// An organ's named combinations, for a piece or a service. They are organ files too.
    [[nodiscard]] std::vector<std::string> combinationFiles(const StoredOrgan& known) const;
    [[nodiscard]] std::optional<ConsoleState> loadCombinations(const StoredOrgan& known,
                                                               const std::string& name) const;

    /// The app's last session; none at the first start.
    [[nodiscard]] std::optional<std::string> appSession() const;
    void storeAppSession(std::string text) const;

    /// Keeps a state that a host handed over and that cannot be read, since the host will now replace it.
    void setAsideState(std::string_view bytes) const;

    /// See Backup. These two throw an Error about the file, and return how many organs it has.
    std::size_t exportTo(const fs::path& file) const;
    std::size_t importFrom(const fs::path& file, const Known& open) const;

private:
    template <class Part>
    void storeBesideWork(const Known& known, const Part& part, const char* name) const;
    Draft::Report report;
    mutable WriteQueue queue;
    mutable Mutex mutex;
    mutable std::map<std::string, Known> identified; // by location
};

} // namespace pallet
