#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/layout/Parts.h"

#include <set>

namespace pallet::layout {

bool isNoiseName(const std::string& name) {
    return mentions(name, {"noise", "geräusch", "geraeusch", "gerausch", "bruit", "geluid", "rumor", "ruido",
                           "ljud", "szum", "hluk", "шум", "tracker", "traktur", "tractuur", " action",
                           "keyaction", "mechanik", "mécanique"}) &&
           !mentions(name, {"denois", "de-nois", "noise red"});
}

namespace {

/// Bells are struck too, but each key has its own pitch. A few knocks serve a whole keyboard.
bool isNoiseRank(const Organ& organ, const Rank& rank) {
    std::set<std::pair<int, long>> sounds;
    int pipes = 0, unpitched = 0, filedAsNoise = 0;
    for (const int index : rank.pipes) {
        if (index == none)
            continue;
        const Pipe& pipe = organ.pipes[index];
        const AttackChoice& attack = pipe.attacks.front();
        ++pipes;
        sounds.emplace(attack.file, std::lround(pipe.tuningCents / 50));
        if (attack.markers.percussive || !pipe.acceptsRetuning) {
            ++unpitched;
            filedAsNoise += isNoiseName(organ.files[attack.file]) ? 1 : 0;
        }
    }
    constexpr int fewestToTell = 6;
    return isNoiseName(rank.name) || 2 * filedAsNoise > pipes ||
           (unpitched == pipes && pipes >= fewestToTell && 2 * countOf(sounds) <= pipes);
}

} // namespace

void findNoises(Organ& organ) {
    for (Rank& rank : organ.ranks)
        rank.noise = isNoiseRank(organ, rank);
    for (Stop& stop : organ.stops) {
        const bool named = isNoiseName(organ.controls[stop.control].name);
        stop.noise = !stop.effect && (named || std::ranges::all_of(stop.ranks, [&](const Stop::Reach& reach) {
                                          return organ.ranks[reach.rank].noise;
                                      }));
        if (!stop.speaks() && stop.ranks.size() == 1)
            organ.ranks[stop.ranks.front().rank].noise = true;
    }
}

} // namespace pallet::layout
