#pragma once

#include "loader/Survey.h"

namespace pallet {

inline constexpr std::size_t mostMicrophones = 8;

/// The plan's jobs in groups, most of one. A surround set records each pipe into several ranks at once, and
/// those recordings show themselves by having every loop and cue on the very same frames.
std::vector<std::vector<int>> groupByTake(const Organ& organ, const LoadPlan& plan, const Survey& survey,
                                          std::size_t mostInOne);

/// Whether two recordings' periods can be those of one pipe. A microphone may hear little of the odd
/// harmonics.
bool sharePitch(double periodFrames, double otherPeriodFrames);

} // namespace pallet
