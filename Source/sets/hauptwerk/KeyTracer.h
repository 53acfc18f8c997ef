#pragma once

#include "sets/hauptwerk/Keyboards.h"
#include "sets/hauptwerk/Logic.h"
#include "sets/hauptwerk/Ranks.h"

#include <set>

namespace pallet::hauptwerk {

/// Follows a key, or a division's input, through actions and switches as far as the next real key, input or
/// pallet.
class KeyTracer {
public:
    struct Arrival {
        Keyboards::Node node;
        int control = Logic::always; ///< while which the way is open
        Coupler::Kind kind = Coupler::Kind::normal;
        bool onClosing = false; ///< it is struck as the key comes up
        bool isTrap = false;    ///< many keys share it

        auto operator<=>(const Arrival&) const = default;
    };

    KeyTracer(const Tables& definition, const Network& wiring, const Keyboards& played, Logic& switching,
              const Ranks& ranks);

    std::vector<Arrival> trace(const Keyboards::Node& start);

    /// The definition's pipes that each switch is the pallet of.
    std::map<int, std::vector<int>> pallets;
    std::set<Keyboards::Node> reached; ///< the keys and inputs that any trace has come to

private:
    void leave(const Arrival& from, std::vector<Arrival>& next);

    const Tables& tables;
    const Network& network;
    const Keyboards& keyboards;
    Logic& logic;
    std::size_t steps = 0;
};

} // namespace pallet::hauptwerk
