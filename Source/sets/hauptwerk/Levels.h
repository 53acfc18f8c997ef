#pragma once

#include "sets/hauptwerk/Logic.h"

#include <set>

namespace pallet::hauptwerk {

/// Turns the network's levers into the organ's enclosures, which the player moves, and its followers.
class Levels {
public:
    Levels(const Tables& definition, Network& wiring, Logic& switching, Organ& built);

    /// The lever's position, as it is asked for; `none` for one that never moves.
    int positionOf(int lever);
    /// The same, but one that never moves gets a position too.
    int anyPositionOf(int lever);
    [[nodiscard]] float startOf(int lever) const { return network.values[lever]; }
    /// The enclosure that a lever is, or merely copies; otherwise `none`.
    [[nodiscard]] int enclosureOf(int lever);
    /// The first of the player's enclosures that bears on a position, or `none`.
    [[nodiscard]] int handleOf(int position) const { return handles[position]; }

    /// The lever that moves this one by standing linkages, if it passes the test, and how.
    [[nodiscard]] std::optional<Follower::Term> sourceOf(int lever,
                                                         const std::function<bool(int)>& test) const;
    /// The levers that an enclosure stands for.
    [[nodiscard]] const std::vector<int>& leversOf(int enclosure) const {
        return members[leaders[enclosure]];
    }
    /// Once the boxes are known: the further pedals that work one are swell pedals too.
    void findSpareShoes();

    /// For each button's switch: what it brings where.
    std::map<int, std::vector<Move>> moves;
    std::set<int> directMovers; ///< those of the buttons that are themselves a linkage's condition

private:
    void addEnclosure(int leader, bool hidden);
    [[nodiscard]] bool isByButton(const Feed& feed);
    void addMove(int button, const Feed& feed);
    /// For each button, the linkages that act while it is pressed, by way of other switches.
    std::multimap<int, int> findDelayed();
    void addSharedLevers();
    void linkEnclosures();
    int follow(int leader);
    int addFollower(Follower follower);

    const Tables& tables;
    Network& network;
    Logic& logic;
    Organ& organ;
    Twins twins;
    std::vector<std::vector<int>> members;
    std::vector<std::optional<int>> made; // for each leader
    std::vector<int> leaders;             // for each enclosure
    std::vector<int> handles;             // for each position
    std::map<std::pair<std::vector<Follower::Drive>, float>, int> followers;
    int depth = 0;
};

} // namespace pallet::hauptwerk
