#pragma once

#include "organ/Organ.h"

namespace pallet {

/// The wind of each chest: a weighted reservoir, which sinks under what the pipes draw and swings back. Fit
/// for the audio thread.
class Bellows {
public:
    explicit Bellows(const Organ& organ);

    void noteSpeaking(int pipe, bool speaks) {
        chests[chestOf[pipe]].drawn += speaks ? flows[pipe] : -flows[pipe];
    }
    /// Moves on by so many seconds, which must be few.
    void advance(double seconds, double amount);

    /// The share of its pressure that the chest has lost.
    [[nodiscard]] double sag(int chest) const { return chests[sources[chest]].sag; }
    [[nodiscard]] bool atRest() const { return resting; }

private:
    struct Chest {
        std::int64_t drawn = 0, capacity = 1; // whole numbers, so that no order of keys leaves any over
        double sag = 0, speed = 0;
    };

    std::vector<Chest> chests;
    std::vector<int> sources;        // for each chest, the one whose wind it has
    std::vector<int> chestOf, flows; // for each pipe
    bool resting = true;
};

} // namespace pallet
