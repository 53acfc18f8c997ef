#include "engine/voices/Joining.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

/// The index with the lowest rank, among those that have one.
template <class RankOf>
int drawBest(int count, Random& random, RankOf rankOf) {
    int best = none, equals = 0;
    decltype(rankOf(0)) bestRank;
    for (int index = 0; index < count; ++index) {
        const auto rank = rankOf(index);
        if (!rank || (bestRank && *bestRank < *rank))
            continue;
        equals = rank == bestRank ? equals + 1 : 1;
        bestRank = rank;
        if (equals == 1 || random.below(equals) == 0)
            best = index;
    }
    return best;
}

} // namespace

Join chooseJoin(const Handover& handover, const Voice& held, Alignment alignment) {
    const ReleaseMap& map = handover.map;
    const double frame = held.frame();
    if (alignment == Alignment::best || map.kind == ReleaseMap::Kind::onset)
        return map.lookup(frame);
    Join join{.correlation = 1, .fadeFrames = map.windowFrames}; // the plain raised cosine
    if (alignment == Alignment::table) {
        const auto [previous, current] = held.lastFrames();
        join.offsetFrames =
            static_cast<double>(handover.table.lookup(previous, current)) + (frame - std::floor(frame));
    }
    return join;
}

Join chooseSpareJoin(const Attack& attack, const ReleaseMap* map, double frame) {
    const double first = attack.spare.first, period = attack.periodFrames;
    Join join{.offsetFrames = frame - first, .correlation = 1};
    if (frame >= first && frame < first + attack.spare.audio.frames)
        return join;
    if (period <= 0)
        return {};
    if (map != nullptr) { // two places are in phase if they enter the release alike
        const Join here = map->lookup(frame), there = map->lookup(first);
        join = {.offsetFrames = (here.offsetFrames - there.offsetFrames) / map->rateRatio,
                .correlation = std::min(here.correlation, there.correlation)};
    }
    join.offsetFrames -= period * std::floor(join.offsetFrames / period);
    return join;
}

double fadeLength(const Join& join, const Handover& handover, const ReleaseChoice& choice, Fades fades,
                  double step, double rateHz) {
    const bool aligns = handover.map.kind == ReleaseMap::Kind::aligned && handover.map.periodFrames > 0;
    return choice.crossfadeMs > 0 && (fades == Fades::set || !aligns) ? choice.crossfadeMs * rateHz / 1000
                                                                      : join.fadeFrames / step;
}

void turnRelease(Voice& held, Voice& tail, Turner& turner, const Turn& turn, const Microphone& microphone,
                 double offset) {
    const double step = toFrames(held.step);
    turner.start(turn, microphone, offset, step, tail.rise.frames / 4,
                 std::max(1.0 * tail.rise.frames, turnSeconds * held.attack->rateHz / step));
    tail.turner = &turner;
    held.fall.correlation = tail.rise.correlation =
        std::min(1.0f, tail.rise.correlation + turn.correlationGained);
}

void settleTail(Voice& tail, const Join& join, const TailLevel& level, double noteSeconds,
                double outputRateHz) {
    constexpr double glideSeconds = 0.08;
    constexpr float unheard = 0.01f;
    if (join.gain <= 0)
        return;
    if (const float share = level.gainAfter(noteSeconds, join.gain) / join.gain;
        std::abs(share - 1) > unheard)
        tail.settle(share, glideSeconds * outputRateHz);
}

int chooseAttack(const Pipe& pipe, int velocity, double pauseMs, bool tremulant, int choice, Random& random) {
    const auto wanted = tremulant ? Tremulous::yes : Tremulous::no;
    return drawBest(
        countOf(pipe.attacks), random, [&](int index) -> std::optional<std::tuple<int, int, int>> {
            const auto& attack = pipe.attacks[index];
            if ((attack.tremulous != Tremulous::either && attack.tremulous != wanted) ||
                attack.lowestVelocity > velocity || attack.highestChoice < choice ||
                attack.longestPauseMs < std::min<double>(pauseMs, unlimitedMs))
                return std::nullopt;
            return std::tuple(attack.highestChoice, -attack.lowestVelocity, attack.longestPauseMs);
        });
}

int chooseRelease(const Pipe& pipe, const PipeSound& sound, const SoundBank& bank, int attack, bool tremulant,
                  double heldMs, int choice, Random& random) {
    const Tremulous own = pipe.attacks[attack].tremulous;
    const bool shaken = own == Tremulous::either ? tremulant : own == Tremulous::yes;
    const bool joins = !pipe.attacks[attack].markers.percussive;
    const std::uint64_t attacksBit = attack < 64 ? std::uint64_t{1} << attack : 0;
    return drawBest(countOf(pipe.releases), random,
                    [&](int index) -> std::optional<std::tuple<bool, bool, int, int, bool, bool>> {
                        const auto& release = pipe.releases[index];
                        if ((joins && sound.toRelease(attack, index) == none) ||
                            release.highestChoice < choice ||
                            release.longestNoteMs < std::min<double>(heldMs, unlimitedMs) ||
                            !bank.releases[sound.releases[index]].usable())
                            return std::nullopt;
                        return std::tuple(release.tremulous == (shaken ? Tremulous::no : Tremulous::yes),
                                          (release.shunnedAfter & attacksBit) != 0, release.highestChoice,
                                          release.longestNoteMs, (release.favouredAfter & attacksBit) == 0,
                                          release.tremulous != own);
                    });
}

double shortenedTailMs(const Release& release, double heldMs) {
    const double fillMs =
        std::clamp(40 + 60.0 * (release.frames - release.leadFrames) / release.rateHz, 100.0, 350.0);
    return heldMs < fillMs ? fillMs + 6000 * heldMs / fillMs : 0;
}

} // namespace pallet
