#pragma once

#include <map>
#include <string>

namespace pallet::test {

/// By name, the samples with a pitch, a loop and a release in and below the folder that PALLET_BENCH_PIPES
/// names, or else those of the demo set. Throws an Error if there are none.
std::map<std::string, std::string> benchmarkPipes();

} // namespace pallet::test
