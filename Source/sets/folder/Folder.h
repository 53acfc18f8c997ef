#pragma once

#include "sets/SampleSet.h"

namespace pallet {

/// One pipe on one manual, played untransposed by the key of its recorded note.
void readSingleSample(const fs::path& file, SampleSet& set);

/// One manual. The folder's samples are a stop, and so are those of each subfolder; the first stop is drawn.
void readSampleFolder(const fs::path& folder, SampleSet& set);

/// A pipe whose one file holds attack, loop and release.
Pipe wholePipe(int file, int rank, int note);

} // namespace pallet
