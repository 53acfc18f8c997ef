#include "loader/Instrument.h"

#include "base/Numbers.h"
#include "base/Random.h"
#include "loader/Retuning.h"

#include <map>

namespace pallet {
namespace {

template <class Visit>
void forEachPipe(const Organ& organ, const Stop& stop, Visit visit) {
    for (const Stop::Reach& reach : stop.ranks) {
        const std::vector<int>& pipes = organ.ranks[reach.rank].pipes;
        for (int at = std::max(reach.firstPipe, 0);
             at < std::min(reach.firstPipe + reach.count, countOf(pipes)); ++at)
            if (pipes[at] != none)
                visit(pipes[at]);
    }
}

} // namespace

Instrument::Instrument(std::string where, Organ described)
    : location(std::move(where)), organ(std::move(described)), pipes(organ.pipes.size()),
      firstAttacks(pipes.size(), none) {
    for (std::size_t pipe = 0; pipe < pipes.size(); ++pipe)
        pipes[pipe].place = static_cast<std::uint32_t>(organ.pipes[pipe].note); // until all are known
}

bool Instrument::hasPipe(const Drawstop& drawstop, State state) const {
    bool found = false;
    for (const Stop& stop : organ.stops)
        if (stop.control == drawstop.control || std::ranges::count(drawstop.works, stop.control) > 0)
            forEachPipe(organ, stop, [&](int pipe) {
                found = found || (pipes[pipe].state == state && (state == State::awaited || stop.speaks()));
            });
    return found;
}

bool Instrument::isReady(const Drawstop& drawstop) const {
    return complete() || !hasPipe(drawstop, State::awaited);
}

bool Instrument::isMute(const Drawstop& drawstop) const {
    return isReady(drawstop) && hasPipe(drawstop, State::silent) && !hasPipe(drawstop, State::speaks);
}

double Instrument::shiftCents(int pipe, const Tuning& tuning, std::uint64_t seed) const {
    const auto centsOf = [&](int index, const Tuning& wanted) {
        return pipeCents(organ.pipes[index], toEqualCents(index), wanted);
    };
    const auto fromEqual = [&](int index) { return centsOf(index, {}) - centsOf(index, {Tuning::equal}); };
    double cents = centsOf(pipe, tuning);
    // An old organ's semitones are not equal, so a copy takes its place in the scale from its octave.
    if (const int model = organ.pipes[pipe].octaveModel;
        model != none && tuning.temperament == Tuning::original && speaks(model))
        if (const double apart = fromEqual(model) - fromEqual(pipe); std::abs(apart) < 50)
            cents += apart;
    if (const Pipe& own = organ.pipes[pipe];
        tuning.detuneCents > 0 && own.acceptsRetuning && !organ.ranks[own.rank].noise) {
        Random lot(seed);
        for (const int mark :
             {pipes[pipe].family.load(std::memory_order_relaxed), own.soundingNote(), own.harmonic})
            lot = Random(lot.next() + static_cast<std::uint64_t>(mark));
        cents += lot.between(-tuning.detuneCents, tuning.detuneCents);
    }
    return cents;
}

void Instrument::prefer(const ControlStates& states) const {
    std::vector<int> batches;
    for (const bool speaking : {true, false}) // noises can wait
        for (const Stop& stop : organ.stops)
            if (states[stop.control] != 0 && stop.speaks() == speaking && !sounds.empty())
                forEachPipe(organ, stop, [&](int pipe) {
                    std::ranges::copy(bank->batchesOf(sounds[pipe]), std::back_inserter(batches));
                });
    bank->priorities.set(std::move(batches));
}

bool Instrument::isPlayable(int pipe) const {
    const auto broken = [&](const auto& choice) { return bank->files[choice.file].broken != 0; };
    const auto empty = [&](int attack) { return bank->attacks[attack].frames == 0; };
    return !sounds[pipe].attacks.empty() && std::ranges::none_of(organ.pipes[pipe].attacks, broken) &&
           std::ranges::none_of(organ.pipes[pipe].releases, broken) &&
           std::ranges::none_of(sounds[pipe].attacks, empty);
}

/// The microphones of a take belong to one family.
void Instrument::findFamilies(std::span<const int> loaded) {
    if (!families)
        families.emplace(organ);
    const auto takeOf = [&](int pipe) {
        return firstAttacks[pipe] != none ? bank->takes[firstAttacks[pipe]] : none;
    };
    std::map<int, std::set<int>> ranksOfTakes; // the pipes of a take are loaded together
    for (const int pipe : loaded)
        if (takeOf(pipe) != none)
            ranksOfTakes[takeOf(pipe)].insert(organ.pipes[pipe].rank);
    for (const int pipe : loaded) {
        const int own = organ.pipes[pipe].rank;
        int family = families->of(own);
        for (const int other : ranksOfTakes[takeOf(pipe)])
            if (families->of(other) < family && families->mayShareATake(own, other))
                family = families->of(other);
        pipes[pipe].family = family;
    }
}

bool Instrument::admit(std::span<const int> loaded) {
    bool anySpeaks = false;
    for (const int pipe : loaded)
        if (isPlayable(pipe)) {
            firstAttacks[pipe] = sounds[pipe].attacks.front();
            anySpeaks = true;
        }
    findFamilies(loaded);
    Retuning retuning = planRetuning(organ, firstAttacks, *bank);
    pitchWarnings = std::move(retuning.warnings);
    for (std::size_t pipe = 0; pipe < pipes.size(); ++pipe)
        pipes[pipe].toEqualCents.store(retuning.toEqualCents[pipe], std::memory_order_relaxed);
    for (const int pipe : loaded)
        pipes[pipe].state = firstAttacks[pipe] != none ? State::speaks : State::silent;
    ++admissions;
    return anySpeaks;
}

void Instrument::rankByLoudness() {
    std::map<std::pair<int, int>, std::pair<double, std::vector<int>>> groups;
    for (int pipe = 0; pipe < countOf(pipes); ++pipe) {
        const int take = takeOf(pipe);
        auto& [loudness, members] = groups[{take, take == none ? pipe : organ.pipes[pipe].note}];
        if (speaks(pipe))
            loudness += organ.pipes[pipe].gain * bank->attacks[firstAttacks[pipe]].level;
        members.push_back(pipe);
    }
    std::vector<std::pair<double, std::vector<int>>> byLoudness;
    std::ranges::transform(groups, std::back_inserter(byLoudness),
                           [](auto& group) { return std::move(group.second); });
    std::ranges::sort(byLoudness, std::greater{});
    for (std::uint32_t place = 0; place < byLoudness.size(); ++place)
        for (const int pipe : byLoudness[place].second)
            pipes[pipe].place.store(place, std::memory_order_relaxed);
}

void Instrument::finish(std::vector<std::string> allWarnings) {
    rankByLoudness();
    warnings = std::move(allWarnings);
    finished = true;
    ++admissions;
}

} // namespace pallet
