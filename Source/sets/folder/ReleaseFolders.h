#pragma once

#include "sets/SampleSet.h"
#include "sets/SetFiles.h"
#include "sets/folder/SampleNames.h"

namespace pallet {

/// Whether it is named like "rel00200", "Release" or "rel_short".
bool namedLikeReleases(const fs::path& folder);

/// Gives the newest rank the releases in the folders beside its samples, which lie in `relative` below
/// `root`.
void addReleaseFolders(SampleSet& set, const DiskFiles& files, const fs::path& root, const fs::path& relative,
                       const SamplesByNote& samples);

} // namespace pallet
