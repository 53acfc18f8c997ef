#pragma once

#include "sets/SampleSet.h"

namespace pallet {

/// The synthetic organ of Resources/builtin-organ.json. Its recordings are made when they are read.
void describeBuiltin(SampleSet& set);

} // namespace pallet
