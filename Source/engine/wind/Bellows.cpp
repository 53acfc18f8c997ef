#include "engine/wind/Bellows.h"

#include "base/Numbers.h"

#include <map>

namespace pallet {

Bellows::Bellows(const Organ& organ) : chests(organ.windchests.size()) {
    for (const Windchest& chest : organ.windchests)
        sources.push_back(chest.windOf != none ? chest.windOf : countOf(sources));
    std::vector<bool> statesFlows(chests.size());
    for (const Pipe& pipe : organ.pipes)
        if (pipe.traits.windFlow > 0 && !organ.ranks[pipe.rank].noise)
            statesFlows[sources[pipe.windchest]] = true;
    std::map<std::pair<int, int>, std::vector<int>> byRank;
    for (const Pipe& pipe : organ.pipes) {
        // A pipe an octave lower has a mouth of nearly twice the area. A reed takes less than a flue.
        const double octavesUp =
            (std::clamp(pipe.note, 0, midiNotes) - 36) / 12.0 + std::log2(std::max(pipe.harmonic, 1) / 8.0);
        const Rank& rank = organ.ranks[pipe.rank];
        chestOf.push_back(sources[pipe.windchest]);
        const double flow = statesFlows[chestOf.back()]
                                ? 1e8 * pipe.traits.windFlow
                                : (rank.reed ? 5'000 : 10'000) * std::exp2(-0.85 * octavesUp);
        flows.push_back(rank.noise || pipe.traits.windless ? 0 : static_cast<int>(flow));
        byRank[{chestOf.back(), pipe.rank}].push_back(flows.back());
    }
    // Its builder has made it for the four largest pipes of every rank.
    for (auto& [place, own] : byRank) {
        std::ranges::sort(own, std::greater{});
        for (const int flow : std::span(own).first(std::min<std::size_t>(own.size(), 4)))
            chests[place.first].capacity += flow;
    }
}

void Bellows::advance(double seconds, double amount) {
    constexpr double swingHz = 3.5, damping = 0.24, sagAtCapacity = 0.075, deepest = 1.7;
    constexpr double pace = 2 * pi * swingHz;
    resting = true;
    for (Chest& chest : chests) {
        const double load = static_cast<double>(chest.drawn) / static_cast<double>(chest.capacity);
        const double wanted =
            amount > 0 ? amount * sagAtCapacity * deepest * std::tanh(load * 1.15 / deepest) : 0;
        chest.speed += seconds * pace * (pace * (wanted - chest.sag) - 2 * damping * chest.speed);
        chest.sag += seconds * chest.speed;
        if (wanted == 0 && std::abs(chest.sag) + std::abs(chest.speed) < 1e-7)
            chest.sag = chest.speed = 0;
        resting = resting && chest.sag == 0;
    }
}

} // namespace pallet
