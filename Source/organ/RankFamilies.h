#pragma once

#include "organ/Organ.h"

namespace pallet {

/// For each stop, the controls of the drawstops that make it speak, or if it has none, its own control.
std::vector<std::set<int>> knobsOfStops(const Organ& organ);

/// Which ranks are recordings of the same pipes, from different microphones.
class RankFamilies {
public:
    explicit RankFamilies(const Organ& described);

    /// The first rank of its family, as far as names, knobs and chests tell.
    [[nodiscard]] int of(int rank) const { return families[rank]; }
    /// For ranks whose recordings look like one take, as do all of a set that a program has cut to a pattern.
    [[nodiscard]] bool mayShareATake(int one, int other) const;

private:
    [[nodiscard]] bool shareKnobs(int one, int other) const {
        return !knobs[one].empty() && knobs[one] == knobs[other];
    }
    /// Whether most of the shorter name begins or ends the other, as with "Flute A" and "Flute B".
    [[nodiscard]] bool areNamedAlike(int one, int other) const;

    std::vector<std::set<int>> knobs;
    std::vector<std::string> names; // without a microphone's place
    std::vector<int> families;
};

} // namespace pallet
