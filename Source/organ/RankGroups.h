#pragma once

#include "organ/Organ.h"

namespace pallet {

/// Ranks that a player may want to leave unloaded together.
struct RankGroup {
    enum class Kind : std::uint8_t { perspective, division, noises };

    Kind kind = Kind::division;
    std::string title;
    std::vector<std::string> labels; ///< by `rankLabels`

    [[nodiscard]] int countLoaded(const std::set<std::string>& unloaded) const;
    /// Leaves them all out, or if they all are, loads them again.
    void toggle(std::set<std::string>& unloaded) const;
    bool operator==(const RankGroup&) const = default;
};

/// Each rank is in just one division or in the noises, and perhaps in a perspective too.
std::vector<RankGroup> rankGroups(const Organ& organ);

} // namespace pallet
