#pragma once

#include "player/Player.h"

namespace pallet {

/// What happens to a player that stands alone, as plain lines for a log. For one thread at a time.
class Journal {
public:
    explicit Journal(Player& followed) : player(followed) {}

    /// Those since the last call. None holds a control character.
    std::vector<std::string> takeLines();

private:
    [[nodiscard]] std::vector<std::string> presentLines() const;

    Player& player;
    std::set<std::string> said, inputs;
};

} // namespace pallet
