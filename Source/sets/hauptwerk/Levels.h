#pragma once

#include "sets/hauptwerk/Logic.h"

namespace pallet::hauptwerk {

/// Turns the network's levers into the organ's enclosures, which the player moves, and its followers.
class Levels {
public:
    Levels(const Tables& definition, const Network& wiring, Logic& switching, Organ& built);

    /// The lever's position, as it is asked for; `none` for one that never moves.
    int positionOf(int lever);
    /// The same, but one that never moves gets a position too.
    int anyPositionOf(int lever);
    [[nodiscard]] float startOf(int lever) const { return network.values[lever]; }
    /// The enclosure that a lever is, or merely copies; otherwise `none`.
    [[nodiscard]] int enclosureOf(int lever);
    /// The first of the player's enclosures that bears on a position, or `none`.
    [[nodiscard]] int handleOf(int position) const { return handles[position]; }

    /// For each button's switch: what it brings where.
    std::map<int, std::vector<std::pair<int, Follower::Term>>> moves;

private:
    void addEnclosure(int leader, bool hidden);
    int follow(int leader);
    int addFollower(Follower follower);

    const Tables& tables;
    const Network& network;
    Logic& logic;
    Organ& organ;
    Twins twins;
    std::vector<std::vector<int>> members;
    std::vector<std::optional<int>> made; // for each leader
    std::vector<int> handles;             // for each position
    std::map<std::pair<std::vector<Follower::Drive>, float>, int> followers;
    int depth = 0;
};

} // namespace pallet::hauptwerk
