#include "inspect/Evening.h"

#include "base/Numbers.h"
#include "organ/Temperament.h"

namespace pallet {
namespace {

double middleOf(std::vector<double> values) {
    if (values.empty())
        return 0;
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

double rankCents(std::span<const PipeMeasure> measures) {
    std::vector<double> all;
    for (const PipeMeasure& measure : measures)
        if (measure.cents)
            all.push_back(*measure.cents);
    return middleOf(all);
}

} // namespace

std::vector<PipeMeasure> measureRank(const Instrument& instrument, int rank) {
    std::vector<PipeMeasure> measures;
    for (const int index : instrument.organ.ranks[rank].pipes) {
        if (index == none || instrument.organ.pipes[index].rank != rank || !instrument.speaks(index))
            continue;
        const Pipe& pipe = instrument.organ.pipes[index];
        const Attack& attack = instrument.bank->attacks[instrument.sounds[index].attacks.front()];
        PipeMeasure& measure =
            measures.emplace_back(PipeMeasure{index, dbFromGain(attack.level * pipe.gain)});
        if (attack.periodFrames <= 0)
            continue;
        const double keyHz = hzFromNote(pipe.note) * (pipe.harmonic > 0 ? pipe.harmonic / 8.0 : 1);
        const double cents =
            std::remainder(centsFromRatio(attack.rateHz / double{attack.periodFrames} / keyHz) +
                               pipeCents(pipe, instrument.toEqualCents(index), {}),
                           1200);
        if (constexpr double furthestPitchCents = 250; std::abs(cents) < furthestPitchCents)
            measure.cents = cents;
    }
    return measures;
}

/// The line through a pipe's neighbours is found by medians, so one that is far out does not bend it.
std::vector<double> evenLevelsDb(std::span<const PipeMeasure> measures) {
    constexpr int reach = 5;
    constexpr double mostDb = 6;
    std::vector<double> trims;
    for (int own = 0; own < countOf(measures); ++own) {
        const int first = std::max(0, own - reach), end = std::min(countOf(measures), own + reach + 1);
        std::vector<double> slopes, levels;
        for (int a = first; a < end; ++a)
            for (int b = first; b < a; ++b)
                slopes.push_back((measures[a].levelDb - measures[b].levelDb) / (a - b));
        const double slope = middleOf(slopes);
        for (int a = first; a < end; ++a)
            levels.push_back(measures[a].levelDb + slope * (own - a));
        trims.push_back(std::clamp(middleOf(levels) - measures[own].levelDb, -mostDb, mostDb));
    }
    return trims;
}

std::vector<double> evenCents(const Instrument& instrument, std::span<const PipeMeasure> measures) {
    constexpr double mostCents = 30;
    const auto keyOf = [&](const PipeMeasure& measure) {
        return (instrument.organ.pipes[measure.pipe].note % 12 + 12) % 12;
    };
    std::array<std::vector<double>, 12> byKey;
    for (int rank = 0; rank < countOf(instrument.organ.ranks); ++rank) {
        const auto others = measureRank(instrument, rank);
        const double pitch = rankCents(others);
        for (const PipeMeasure& measure : others)
            if (measure.cents)
                byKey[keyOf(measure)].push_back(*measure.cents - pitch);
    }
    const double pitch = rankCents(measures);
    std::vector<double> trims;
    for (const PipeMeasure& measure : measures) {
        const double off = measure.cents ? pitch + middleOf(byKey[keyOf(measure)]) - *measure.cents : 0;
        trims.push_back(std::abs(off) < mostCents ? off
                                                  : 0); // further out, the measurement is the likelier fault
    }
    return trims;
}

} // namespace pallet
