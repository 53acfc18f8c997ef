#pragma once

#include "alignment/JoinSearch.h"

namespace pallet {

/// How much sooner than the usual search a release should be entered, for a pipe that is already closing at
/// its cue: the least that fits about as well as any, and at most `mostFrames`. It lengthens the note by as
/// much. `release` has the held sound's rate and channels, and its cue at `cueFrame`.
std::size_t measureEarlyEntry(const Channels& sustain, const Channels& release, std::size_t cueFrame,
                              std::size_t mostFrames, const SearchShape& shape);

} // namespace pallet
