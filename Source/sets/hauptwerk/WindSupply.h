#pragma once

#include "sets/hauptwerk/Network.h"

#include <map>

namespace pallet::hauptwerk {

/// The definition's wind compartments and the trunks between them, all by ID.
class WindSupply {
public:
    WindSupply(const Tables& tables, const Network& network);

    [[nodiscard]] std::string nameOf(int id) const { return at(id).name; }
    /// Whether it is stated, and holds only so much wind.
    [[nodiscard]] bool sags(int id) const { return at(id).finite; }
    /// The nearest with a bellows, or else itself. Those that have the same one sag together.
    int bellowsOf(int id);
    /// The first that passes the test, from that one outwards, but not by way of the open air; 0 if none
    /// does.
    [[nodiscard]] int nearest(int id, const std::function<bool(int)>& test) const;

    std::map<int, int> gauges; ///< the compartment whose pressure each of these levers shows

private:
    struct Compartment {
        std::string name;
        bool finite = false, hasBellows = false;
        std::vector<int> neighbours;
    };

    [[nodiscard]] const Compartment& at(int id) const;

    std::map<int, Compartment> compartments;
    std::map<int, int> bellows;
};

} // namespace pallet::hauptwerk
