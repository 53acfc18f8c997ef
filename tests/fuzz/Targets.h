#pragma once

#include <map>
#include <string>
#include <vector>

namespace pallet::test {

/// Feeds bytes to one parser, and uses what comes out. An Error is a good answer; anything else that goes
/// wrong is a finding. Returns whether the bytes were accepted.
bool fuzz(const std::string& target, std::string_view bytes);

/// Valid inputs for each target.
std::map<std::string, std::vector<std::string>> fuzzSeeds();

} // namespace pallet::test
