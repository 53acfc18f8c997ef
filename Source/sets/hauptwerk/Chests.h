#pragma once

#include "sets/hauptwerk/Levels.h"

namespace pallet::hauptwerk {

/// Boxes, tremulants and sliders belong to single pipes. This gathers the pipes that have them alike on
/// chests.
class Chests {
public:
    Chests(const Tables& definition, const Network& wiring, Logic& switching, Levels& levers, Organ& built);

    /// Gives a pipe its chest. A scaling lever that never moves goes into its gain.
    void place(Pipe& pipe, int pipeId, int compartmentId, int scalingLever);

private:
    struct Box {
        int lever;
        double closedDb, trebleDb;
    };

    int shade(int lever, double closedGain, double closedTreble, bool isBox);
    int tremulant(int row);

    const Tables& tables;
    Logic& logic;
    Levels& levels;
    Organ& organ;
    std::unordered_multimap<int, Box> boxes;        // by the pipe's ID
    std::unordered_multimap<int, int> shakenBy;     // likewise
    std::vector<std::pair<int, Tremulant>> shakers; // each with its switch
    std::map<int, std::string> compartments;
    std::map<int, int> tremulants, firstChests;
    std::map<std::tuple<int, double, double>, int> shades;
    std::map<std::tuple<int, std::vector<int>, std::vector<int>>, int> chests;
};

} // namespace pallet::hauptwerk
