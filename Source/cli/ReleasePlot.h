#pragma once

#include "inspect/JoinStudy.h"

namespace pallet::cli {

/// An SVG of the pipe, the correlation with its peaks, and one key-up with and without alignment.
std::string plotRelease(const JoinStudy& study, const ReleaseFit& fit);

} // namespace pallet::cli
