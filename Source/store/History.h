#pragma once

#include "state/Work.h"
#include "store/Draft.h"

namespace pallet {

/// What one change replaced.
struct HistoryEntry {
    static constexpr std::string_view format = "pallet-history";

    std::int64_t unixSeconds = 0;
    std::string cause;
    /// It was never in the organ's file, as what only a project held. Going back in time passes over it.
    bool aside = false;
    Work before;

    /// What it holds, in a few words.
    [[nodiscard]] std::string summary() const;

    static HistoryEntry fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const HistoryEntry&) const = default;
};

/// The oldest go first when any of these is passed.
struct HistoryBounds {
    std::size_t entries = 10'000;
    std::uint64_t bytes = std::uint64_t{64} << 20;
    int days = 730;
    std::size_t ageless = 100;       ///< the latest, which stay however old they are
    std::uint64_t checkedEvery = 16; ///< entries, and at each large one; 0 for never
};

/// An organ's history: a folder with a file for each entry, named by its number and the ID of its change.
class History {
public:
    History(Draft& files, std::string organId, const HistoryBounds& limits = {})
        : draft(files), organ(std::move(organId)), bounds(limits), entries(draft.list("history/" + organ)) {}

    static std::string fileOf(const std::string& organId, const std::string& name) {
        return "history/" + organId + "/" + name + ".json";
    }
    /// The oldest first.
    [[nodiscard]] const std::vector<std::string>& names() const { return entries; }
    /// None for one that is gone or damaged.
    static std::optional<HistoryEntry> read(const Draft& files, const std::string& organId,
                                            const std::string& name);
    [[nodiscard]] std::optional<HistoryEntry> read(const std::string& name) const {
        return read(draft, organ, name);
    }
    [[nodiscard]] std::optional<HistoryEntry> ofChange(const std::string& id) const;
    static std::string idOf(const std::string& name) { return name.substr(name.find('-') + 1); }

    /// Under an ID that it has, it adds what that entry lacks, and a further entry for what differs.
    void keep(const std::string& id, HistoryEntry entry);
    /// Keeps the pieces once, however often they are offered.
    void keepAside(const std::string& cause, Work pieces);

    /// What brings back how things stood before that entry: all of it, or only what that one replaced.
    [[nodiscard]] Work valuesBefore(const std::string& name, bool undoesLaterOnes) const;

private:
    [[nodiscard]] std::string fileOf(const std::string& name) const { return fileOf(organ, name); }
    [[nodiscard]] std::string nameWith(const std::string& id) const;
    void write(const std::string& name, const HistoryEntry& entry);
    void prune();

    Draft& draft;
    const std::string organ;
    const HistoryBounds bounds;
    std::vector<std::string> entries;
};

} // namespace pallet
