#pragma once

#include "base/Files.h"
#include "organ/Organ.h"

#include <map>

namespace pallet {

using SamplesByNote = std::map<int, std::string>;

struct NamedNote {
    int note = none;
    bool certain = false; ///< "036" or "36-C", rather than a number that may only count the files
};

NamedNote noteInName(const fs::path& file);
bool namedLikeAudio(const fs::path& file);
/// In order. Throws an Error if the folder cannot be read.
std::vector<fs::path> visibleEntries(const fs::path& folder);

} // namespace pallet
