#pragma once

#include "sets/SetFiles.h"
#include "sets/grandorgue/IniFile.h"

namespace pallet {

/// What `organindex.ini` says.
struct PackageIndex {
    struct Dependency {
        std::string id, title;
    };
    std::vector<std::string> definitions;
    std::vector<Dependency> dependencies;
};

PackageIndex readPackageIndex(const IniFile& file);

/// Whether this is a package with no organ, on which another depends.
bool suppliesOnlySamples(const fs::path& package);

/// Opens the first organ of a `.orgue` package, or of a ZIP file that holds a definition.
void readPackage(const fs::path& path, const Reading& reading, SampleSet& set);

} // namespace pallet
