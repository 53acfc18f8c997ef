#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/layout/Parts.h"

#include <map>
#include <set>

namespace pallet::layout {
namespace {

/// What an enclosure has in it, of the pipes that speak.
struct Cover {
    std::set<int> divisions, windchests;
    bool splitsStops =
        false; ///< it takes some of a stop's ranks and leaves others, as a microphone's fader does
};

std::vector<Cover> coversOf(const Organ& organ, std::set<int>& speakingDivisions) {
    std::vector<std::set<int>> chestsOfRank(organ.ranks.size());
    for (int rank = 0; rank < countOf(organ.ranks); ++rank)
        for (const int pipe : organ.ranks[rank].pipes)
            if (pipe != none && !organ.ranks[rank].noise)
                chestsOfRank[rank].insert(organ.pipes[pipe].windchest);
    std::vector<Cover> covers(organ.enclosures.size());
    for (const Stop& stop : organ.stops) {
        std::map<int, int> ranksInside;
        int ranks = 0;
        for (const auto& reach : stop.speaks() ? std::span(stop.ranks) : std::span<const Stop::Reach>()) {
            const int division = organ.ranks[reach.rank].manual;
            std::set<int> enclosures;
            for (const int chest : chestsOfRank[reach.rank])
                for (const int enclosure : organ.windchests[chest].enclosures) {
                    enclosures.insert(enclosure);
                    covers[enclosure].divisions.insert(division);
                    covers[enclosure].windchests.insert(chest);
                }
            for (const int enclosure : enclosures)
                ++ranksInside[enclosure];
            if (!chestsOfRank[reach.rank].empty()) {
                speakingDivisions.insert(division);
                ++ranks;
            }
        }
        for (const auto& [enclosure, inside] : ranksInside)
            covers[enclosure].splitsStops |= inside < ranks;
    }
    return covers;
}

bool silences(const Enclosure& enclosure) {
    return enclosure.closedGain < 0.025; // no shutters take 32 dB
}

bool namedAsBox(const std::string& name) {
    return mentions(name,
                    {"swell", "schwell", "zwel", "sväll", "svell", "express", "espress", "récit", "recit",
                     "boîte", "boite", "jalous", "żaluzj", "žaluzi", " box", "shutter", "швеллер"});
}

bool namedAsSlider(const std::string& name) {
    return mentions(
        name, {"volum", " vol ", " vol.", "level", "lautst", "pegel", "fader", "mixer", " gain", "master"});
}

} // namespace

void findSwellBoxes(Organ& organ) {
    std::set<int> speaking, withOwnFader, behindShutters;
    const auto covers = coversOf(organ, speaking);
    bool anyNumbered = false;
    for (int index = 0; index < countOf(covers); ++index) {
        const Enclosure& enclosure = organ.enclosures[index];
        anyNumbered |= enclosure.pedalNumber > 0;
        if (!silences(enclosure) || enclosure.pedalNumber > 0)
            behindShutters.insert(covers[index].windchests.begin(), covers[index].windchests.end());
        else if (covers[index].divisions.size() == 1)
            withOwnFader.insert(*covers[index].divisions.begin());
    }
    for (int index = 0; index < countOf(covers); ++index) {
        Enclosure& enclosure = organ.enclosures[index];
        const Cover& cover = covers[index];
        const bool named = namedAsBox(enclosure.name);
        if (anyNumbered && enclosure.pedalNumber) {
            enclosure.swellBox = enclosure.pedalNumber > 0;
        } else if (cover.divisions.empty()) {
            enclosure.swellBox = false;
        } else if (!silences(enclosure)) {
            enclosure.swellBox = named || (!namedAsSlider(enclosure.name) &&
                                           (!cover.splitsStops || cover.divisions.size() == 1));
        } else { // some builders do let a box shut altogether, but then nothing else may point to a fader
            const bool oneOfABank = withOwnFader == speaking && (speaking.size() > 1 || !named);
            const bool doublesABox = std::ranges::any_of(
                cover.windchests, [&](int chest) { return behindShutters.contains(chest); });
            const bool narrow = cover.divisions.size() == 1 || (named && cover.divisions != speaking);
            enclosure.swellBox = narrow && !cover.splitsStops && !oneOfABank && !doublesABox &&
                                 !namedAsSlider(enclosure.name) && (named || !anyNumbered);
        }
    }
}

} // namespace pallet::layout
