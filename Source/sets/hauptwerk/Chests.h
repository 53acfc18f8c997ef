#pragma once

#include "sets/hauptwerk/Levels.h"
#include "sets/hauptwerk/Tremulants.h"
#include "sets/hauptwerk/WindSupply.h"

namespace pallet::hauptwerk {

/// Boxes, tremulants and sliders belong to single pipes. This gives each pipe its own, and gathers those that
/// have them roughly alike on chests. Saved trims go by those chests, so what parts them must never change.
class Chests {
public:
    /// What a pipe's and its layer's rows say.
    struct Placing {
        int pipeId, compartmentId, scalingLever;
        float boxDepth, levelDepth, pitchDepth; ///< the last two of its tremulants
    };

    Chests(const Tables& definition, const Network& wiring, Logic& switching, Levels& levers, Packages& files,
           Organ& built);

    /// A scaling lever that never moves goes into the pipe's gain.
    void place(Pipe& pipe, const Placing& stated);
    /// Once all are placed: turns the wind on, if the set has any that sags.
    void wind();
    /// The chest whose pressure each of these levers shows.
    [[nodiscard]] std::map<int, int> gauges() const;

private:
    struct Box {
        int lever;
        BoxFilter filter;
        double roughDb, roughTrebleDb; // as one shelf at a fixed place would have it
    };
    /// A position, with its loss overall and in the treble.
    using Likeness = std::tuple<int, double, double>;

    int shade(int position, double closedGain, double closedTreble);

    const Tables& tables;
    Levels& levels;
    Organ& organ;
    WindSupply supply;
    Tremulants tremulants;
    std::unordered_multimap<int, Box> boxes; // by the pipe's ID
    std::map<int, int> firstChests;          // for each compartment that feeds any, and its bellows
    std::vector<int> compartments;           // of each chest
    std::map<Likeness, int> shades;
    std::map<std::tuple<int, std::set<Likeness>, std::vector<int>>, int> chests;
};

} // namespace pallet::hauptwerk
