#pragma once

#include "base/Error.h"
#include "console/Console.h"

#include <yaml-cpp/yaml.h>

#include <charconv>

/// What the readers of GrandOrgue's two kinds of `.yaml` share.
namespace pallet {

/// Keys such as 010 are decimal. `none` for anything but a number from `low` to `high`.
inline int decimalWithin(std::string_view text, int low, int high) {
    int number = none;
    const auto* end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
    return end == text.data() + text.size() && number >= low && number <= high ? number : none;
}

inline YAML::Node child(const YAML::Node& parent, const char* key) {
    return parent.IsMap() && parent[key] ? parent[key] : YAML::Node();
}

/// The control of the list that has this number and name; failing that the name; failing that the number,
/// with a warning. `none` if there is neither.
int findListed(const Organ& organ, const std::vector<int>& list, std::string_view number,
               const std::string& wanted, const std::string& file, Warnings& warnings);

/// Likewise among a manual's couplers, where GrandOrgue's own follow the real ones.
int findCoupler(const Organ& organ, int manual, std::string_view number, const std::string& wanted,
                const std::string& file, Warnings& warnings);

void importYamlBindings(const YAML::Node& root, const std::string& file, Console& console, bool forSongs,
                        Warnings& warnings);

} // namespace pallet
