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
        : tables(definition), files(rootFiles), folders(std::move(folderNames)) {}

    /// Empty where its package is absent, or the path leaves it.
    std::string path(int package, std::string_view written);
    /// Refuses the set if these show that its samples are encrypted.
    void insistOnPlain(std::span<const std::string> samples) const;
    /// The packages that were asked for and are absent, by number and name; empty if there are none.
    [[nodiscard]] std::string listAbsent() const;

private:
    const Tables& tables;
    SetFiles& files;
    std::map<int, std::string> folders;
    std::set<int> absent;
};

inline constexpr std::string_view packagesFolder = "OrganInstallationPackages";

/// The nearest folder, from the definition's own upwards, that has the packages; or else its own.
fs::path findRoot(const fs::path& definition);
/// Each package's folder below the root.
std::map<int, std::string> findPackages(const fs::path& root);
/// An archive in that folder, or beside it, that has yet to be unpacked; or an empty path.
fs::path findArchive(const fs::path& folder);
bool isArchiveName(const fs::path& file);

} // namespace pallet::hauptwerk
