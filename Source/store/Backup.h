#pragma once

#include "store/OrganFile.h"

namespace pallet {

/// All of a player's work in one file: the text of each file of the settings folder, by its path there.
struct Backup {
    static constexpr std::string_view format = "pallet-backup";

    static Backup of(const Draft& draft);
    /// These throw an Error about the file.
    static Backup read(std::string_view bytes, const std::string& file);
    void write(const fs::path& file) const;

    /// A transaction. The organs in it become as it has them, and what that replaces goes to their histories,
    /// or for what holds for every organ to that of `open`. Whatever it lacks stays.
    void restore(Draft& draft, const Change& change, const StoredOrgan& open) const;
    [[nodiscard]] std::size_t organCount() const;

    std::map<std::string, std::string> files;
    std::vector<std::string> warnings; ///< of what is left out

    static Backup fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const { return {{"files", files}}; }
};

} // namespace pallet
