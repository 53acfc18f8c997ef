#include "loader/Retuning.h"

#include "base/Numbers.h"
#include "base/Text.h"

namespace pallet {
namespace {

/// No organ's own pitch is further than this from 440 Hz, nor any temperament from equal.
constexpr double furthestPitchCents = 250, furthestTemperamentCents = 50;

/// A measurement may be octaves out, as where a mixture's ranks share a fundamental that none of them sounds.
double withinOctave(double cents) {
    return std::remainder(cents, 1200);
}

/// Pitches in cents above note 0.
struct PitchFacts {
    std::optional<double> stated, measured;
    double wanted = 0;
    double asBuilt = 0; ///< the shift of the original tuning

    /// How far the pipe stands from its key in the original tuning.
    [[nodiscard]] std::optional<double> deviation() const {
        return measured ? std::optional(withinOctave(*measured + asBuilt - wanted)) : std::nullopt;
    }
};

PitchFacts factsOf(const Pipe& pipe, const Attack& attack, double fileNote) {
    PitchFacts facts{.asBuilt = pipe.tuningCents};
    if (const double note = pipe.recordedNote ? *pipe.recordedNote : fileNote; note >= 1)
        facts.stated = pipe.recordedCents ? 100 * std::floor(note) + *pipe.recordedCents : 100 * note;
    if (attack.periodFrames > 0)
        facts.measured = 6900 + centsFromRatio(attack.rateHz / double{attack.periodFrames} / 440);
    facts.wanted = pipe.harmonic > 0
                       ? 100 * pipe.note + centsFromRatio(pipe.harmonic / 8.0)
                       : 100 * std::round(facts.stated.value_or(facts.measured.value_or(0)) / 100);
    return facts;
}

/// Of two in the middle, the one nearer to 0.
double median(std::vector<double> values) {
    std::ranges::sort(values);
    const double low = values[(values.size() - 1) / 2], high = values[values.size() / 2];
    return std::abs(low) < std::abs(high) ? low : high;
}

/// Where the organ stands as a whole, and how far each celeste is meant to stand from that.
struct Standing {
    double organCents = 0;
    std::vector<double> beatCents;

    Standing(const Organ& organ, const std::vector<PitchFacts>& facts) : beatCents(organ.ranks.size()) {
        std::vector<std::vector<double>> deviations(organ.ranks.size());
        for (std::size_t pipe = 0; pipe < facts.size(); ++pipe)
            if (const auto deviation = facts[pipe].deviation();
                deviation && std::abs(*deviation) < furthestPitchCents && organ.pipes[pipe].extendedBy == 0)
                deviations[organ.pipes[pipe].rank].push_back(*deviation);
        std::vector<double> ofRanks;
        for (std::size_t rank = 0; rank < deviations.size(); ++rank) {
            constexpr std::size_t fewestToTell = 6;
            if (deviations[rank].empty())
                continue;
            beatCents[rank] = median(deviations[rank]);
            const bool telling = deviations[rank].size() >= fewestToTell ||
                                 std::abs(beatCents[rank]) < furthestTemperamentCents;
            if (telling && !mentions(organ.ranks[rank].name, {"celest", "célest", "cœlest", "unda", "schweb",
                                                              "zwev", "voce umana", "bifar", "iffar"}))
                ofRanks.push_back(beatCents[rank]);
        }
        organCents = ofRanks.empty() ? 0 : median(ofRanks);
        for (std::size_t rank = 0; rank < deviations.size(); ++rank) {
            constexpr double slowestBeatCents = 3, fastestBeatCents = 40;
            const double apart = deviations[rank].empty() ? 0 : beatCents[rank] - organCents;
            beatCents[rank] =
                std::abs(apart) > slowestBeatCents && std::abs(apart) < fastestBeatCents ? apart : 0;
        }
    }
};

/// Whether retuning by the stated pitch is safe. A mixture's or a bell's measurement is unrelated to it, so
/// only one that lies near, or a shift that is far from the builder's own, speaks against it.
bool holds(const PitchFacts& facts, double organCents) {
    const double apart = facts.measured ? *facts.measured - *facts.stated : 600;
    if (std::abs(apart) < furthestTemperamentCents)
        return true;
    const double folded = std::abs(withinOctave(apart));
    const double fromBuilt = std::abs(facts.wanted - *facts.stated - facts.asBuilt + organCents);
    const bool agrees = folded < furthestTemperamentCents;
    if (!agrees && folded < furthestPitchCents)
        return false;
    return fromBuilt < (agrees || !facts.measured ? furthestPitchCents : 2 * furthestTemperamentCents - 10);
}

} // namespace

Retuning planRetuning(const Organ& organ, const std::vector<int>& firstAttacks, const Sounds& bank) {
    std::vector<PitchFacts> all(organ.pipes.size());
    const auto isTuned = [&](std::size_t index) {
        const Pipe& pipe = organ.pipes[index];
        return firstAttacks[index] != none && pipe.acceptsRetuning && !pipe.takenAsEqual &&
               !organ.ranks[pipe.rank].noise;
    };
    for (std::size_t index = 0; index < all.size(); ++index)
        if (const Pipe& pipe = organ.pipes[index]; isTuned(index))
            all[index] =
                factsOf(pipe, bank.attacks[firstAttacks[index]], bank.files[pipe.attacks.front().file].note);
    const Standing standing(organ, all);

    Retuning retuning;
    Warnings warnings;
    for (std::size_t index = 0; index < all.size(); ++index) {
        const Pipe& pipe = organ.pipes[index];
        const PitchFacts& facts = all[index];
        double& cents = retuning.toEqualCents.emplace_back(pipe.tuningCents);
        if (pipe.takenAsEqual)
            cents = 100 * std::round(cents / 100);
        if (pipe.originalCents && firstAttacks[index] != none) {
            const auto stated =
                factsOf(pipe, bank.attacks[firstAttacks[index]], bank.files[pipe.attacks.front().file].note);
            cents = stated.stated ? stated.wanted - *stated.stated : -*pipe.originalCents;
        }
        if (!isTuned(index) || pipe.originalCents)
            continue;
        if (facts.stated && holds(facts, standing.organCents)) {
            cents = facts.wanted - *facts.stated;
            continue;
        }
        const auto deviation = facts.deviation();
        const bool measured =
            deviation && std::abs(*deviation - standing.organCents) < furthestTemperamentCents;
        cents -= measured ? *deviation - standing.beatCents[pipe.rank] : standing.organCents;
        // A builder who knew the pitch to be wrong may have put it right by the correction, which is added
        // later.
        const double asStated = facts.stated ? facts.wanted - *facts.stated : 0;
        if (std::abs(pipe.correctionCents) > furthestTemperamentCents &&
            std::abs(asStated + pipe.correctionCents - cents) < furthestTemperamentCents)
            cents = asStated;
        else
            warnings.add(
                organ.files[pipe.attacks.front().file] +
                (facts.stated ? ": its stated pitch does not fit the recording" : ": states no pitch") +
                (measured ? "; it is retuned by measurement"
                          : "; it keeps its place in the organ's own tuning"));
    }
    retuning.warnings = warnings.lines();
    return retuning;
}

} // namespace pallet
