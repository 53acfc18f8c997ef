#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pallet {

inline constexpr int mostPairs = 16;

/// What is done to the pipes of one scope. Those of all a pipe's scopes add up, unless noted.
struct Trim {
    static constexpr double mostDb = 24, mostCents = 100, mostBrightnessDb = 12, longestReleaseMs = 6000;

    double levelDb = 0, cents = 0, brightnessDb = 0;
    double releaseMs = 0;   ///< over which a tail fades; 0 leaves it whole, and the shortest other holds
    double toneBalance = 0; ///< GrandOrgue's filter, from -100 to 100; the innermost that is not 0 holds
    std::string group;      ///< GrandOrgue's audio group; likewise

    bool operator==(const Trim&) const = default;
};

/// Sends pipes to a pair of speakers. Of several that take a pipe, the last holds.
struct Route {
    enum class Sides : std::uint8_t { both, c, cSharp };

    std::string text; ///< held by the name of their rank, chest, division or audio group
    int pair = 1;     ///< from 1
    double levelDb = 0;
    Sides sides = Sides::both;
    bool groupOnly = false; ///< the text is the whole name of an audio group

    bool operator==(const Route&) const = default;
};

/// How an organ is fitted to the player's room, and how it breathes.
struct Voicing {
    static constexpr double silentDb = -60;

    std::map<std::string, Trim> trims; ///< by the names that Scopes gives
    std::vector<Route> routes;
    std::map<std::string, double> perspectivesDb;
    int subwooferPair = 0; ///< 0 for none
    double crossoverHz = 80;
    bool swellFilter = false, pitchTremulant = false;
    double wind = 0; ///< from 0, steady, to 1

    /// The highest that is in use.
    [[nodiscard]] int pairs() const {
        int highest = std::max(subwooferPair, 1);
        for (const Route& route : routes)
            highest = std::max(highest, route.pair);
        return highest;
    }
    bool operator==(const Voicing&) const = default;
};

} // namespace pallet
