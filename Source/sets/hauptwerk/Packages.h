#pragma once

#include "sets/SetFiles.h"
#include "sets/hauptwerk/Tables.h"

#include <set>

namespace pallet::hauptwerk {

/// Finds a definition's files among the installation packages.
class Packages {
public:
    /// The files are under the root, and `folderNames` are those of its OrganInstallationPackages by package.
    Packages(const Tables& definition, SetFiles& rootFiles, std::map<int, std::string> folderNames)
        : files(rootFiles), tables(definition), folders(std::move(folderNames)) {}

    enum class Use : std::uint8_t { pipe, waveform, picture };

    /// Empty where its package is absent, or the path leaves it.
    std::string path(int package, std::string_view written, Use use);
    /// Refuses the set if these show that its samples are encrypted.
    void insistOnPlain(std::span<const std::string> samples) const;
    /// The packages that were asked for and are absent, by number and name; empty if there are none.
    [[nodiscard]] std::string listAbsent() const;
    /// Says which those are, and what comes of it.
    void warnOfAbsent() const;

    SetFiles& files;

private:
    const Tables& tables;
    std::map<int, std::string> folders;
    std::set<int> absent;
    std::set<Use> missed;
};

inline constexpr std::string_view packagesFolder = "OrganInstallationPackages";

/// The nearest folder, from the definition's own upwards, that has the packages; or else its own.
fs::path findRoot(const fs::path& definition);
/// Each package's folder below the root.
std::map<int, std::string> findPackages(const fs::path& root);
/// An archive in that folder that has yet to be unpacked, or an empty path. Unless any RAR file will do, it
/// must be named as Hauptwerk names them.
fs::path findArchive(const fs::path& folder, bool anyRar);
bool isArchiveName(const fs::path& file);

} // namespace pallet::hauptwerk
