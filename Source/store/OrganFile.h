#pragma once

#include "state/OrganIdentity.h"
#include "state/Preferences.h"
#include "store/History.h"

namespace pallet {

inline constexpr const char *preferencesFile = "preferences.json", *sessionFile = "session.json";

/// An organ as the settings folder knows it.
struct StoredOrgan {
    std::string id;
    OrganIdentity identity; ///< of the edition that is open
    Work usualVoicing;      ///< as the set comes
    /// What its console has before anything is stored for it.
    Work usual;
    /// For each key of a binding that can hold for every organ, the key that it has there.
    std::map<std::string, std::string> sharedKeys;

    /// From what a saved console calls its stops to what this organ does.
    [[nodiscard]] OrganChoice withOwnNames(OrganChoice saved) const;
    /// Whether most of the stops that the state names are this organ's.
    [[nodiscard]] bool couldHave(const ConsoleState& state) const;
};

/// How much of the work that was stored elsewhere an organ takes for its own.
enum class Taking : std::uint8_t {
    nothing,
    ifNeverUsed, ///< all, if it has never had any
    ifEmpty,     ///< all, if it has none now
    whatItLacks
};

/// One organ's file, its named files and its history, within a transaction. Nothing here replaces a piece of
/// work without first keeping it.
class OrganFile {
public:
    OrganFile(Draft& files, const StoredOrgan& known) : draft(files), organ(known) {}

    static std::string pathOf(const std::string& id) { return "organs/" + id + ".json"; }
    static std::string folderOf(const std::string& id) { return "organs/" + id; }
    static std::string pathOfNamed(const std::string& id, const std::string& name) {
        return folderOf(id) + "/" + name + ".json";
    }
    /// As a file system can have it.
    static std::string fileNameFor(std::string name);
    /// What a named file holds of that, as one piece of work.
    static nlohmann::json namedFileOf(const ConsoleState& state);

    /// The file's pieces, and those of `keyed` that lie in other files.
    Work read(const Work& keyed = {});

    /// A host's console does not follow the file, so the file may hold newer work than the change has seen.
    void commit(const Change& change, bool fromHost);

    /// Takes in work that was stored elsewhere, and replaces nothing. The rest is kept in the history, if
    /// there is a cause to give it.
    void absorb(Work theirs, const std::string& cause, Taking taking);
    /// Likewise for a project's or a session's, of which only what is unusual counts.
    void absorbSaved(const OrganChoice& saved, const std::string& cause, Taking taking);

    /// Follows the stops that had these names to those that they have now, in the named files too.
    void rename(const std::set<std::string>& earlierLabels);

    /// Makes sure that the file is there, and knows this edition and where it lies.
    void sign(const std::set<std::string>& carriedOver = {});

private:
    Work wantedBy(const Change& change, const History& history, bool fromHost);
    void write(Work present, const Work& changes);
    [[nodiscard]] std::string namedPath(const std::string& key) const;

    Draft& draft;
    const StoredOrgan& organ;
};

std::set<std::string> stopsNamedIn(const ConsoleState& state);

/// The bindings and channels that hold for every organ, under `keys::everyOrgan`.
Work sharedWorkOf(const Preferences& preferences);

} // namespace pallet
