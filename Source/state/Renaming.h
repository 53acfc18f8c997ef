#pragma once

#include "state/ConsoleState.h"

#include <set>

namespace pallet {

/// The stored names of stops that an organ has changed: it has renamed a division, or spells a stop anew.
class Renaming {
public:
    /// A set with no name of its own also has a stop that is named after its folder.
    Renaming(const std::set<std::string>& before, const std::set<std::string>& after, bool namedAfterFile);

    [[nodiscard]] bool changesNothing() const { return stops.empty(); }
    /// Its stops, combinations, bindings and trims, under the new names.
    [[nodiscard]] ConsoleState appliedTo(ConsoleState state) const;

private:
    [[nodiscard]] std::string ofStop(const std::string& label) const;
    [[nodiscard]] std::string ofScope(const std::string& scope) const;

    std::map<std::string, std::string> stops, divisions;
};

} // namespace pallet
