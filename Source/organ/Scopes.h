#pragma once

#include "organ/Organ.h"

namespace pallet {

/// The names under which a Voicing knows an organ's parts. They are stored, so they must never change.
class Scopes {
public:
    /// From the outermost in.
    enum Level : std::uint8_t { whole, chest, rank, octave, pipe, levels };

    explicit Scopes(const Organ& described);

    [[nodiscard]] std::string nameOf(Level level, int pipeIndex) const;
    [[nodiscard]] const std::string& ofChest(int index) const { return chests[index]; }
    [[nodiscard]] const std::string& ofRank(int index) const { return ranks[index]; }

    /// The microphone position that the pipe's rank or chest names, such as "Rear"; empty where the set has
    /// none.
    [[nodiscard]] const std::string& perspectiveOf(int pipeIndex) const;
    [[nodiscard]] std::vector<std::string> perspectives() const;

    /// Whether the route takes the pipe, which is in that audio group.
    [[nodiscard]] bool takes(const Route& route, int pipeIndex, const std::string& group) const;

private:
    const Organ& organ;
    std::vector<std::string> chests, ranks, chestViews, rankViews;
    std::vector<std::string> chestTexts, rankTexts; // folded, for routes
};

/// What is left of a name to compare, once a word such as "Rear" is taken out.
std::string withoutPerspective(const std::string& name);

/// One pipe's share of a Voicing.
struct PipeVoicing {
    float gain = 1, cents = 0, brightnessDb = 0, releaseMs = 0, toneBalance = 0;
    int pair = 0; ///< 0 where no route takes it

    bool operator==(const PipeVoicing&) const = default;
};

std::vector<PipeVoicing> voicePipes(const Organ& organ, const Voicing& voicing);

} // namespace pallet
