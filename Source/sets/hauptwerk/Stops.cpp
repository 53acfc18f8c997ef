#include "sets/hauptwerk/Stops.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "sets/layout/Parts.h"

namespace pallet::hauptwerk {
namespace {

class StopMaker {
public:
    StopMaker(const Tables& definition, Logic& switching, Ranks& stated, Organ& built)
        : tables(definition), logic(switching), ranks(stated), organ(built) {}

    void addStated(const Network& network, const Keyboards& keyboards) {
        struct StatedStop {
            int division, controlling, hintedRank;
            bool hasRows = false;
        };
        Indexed<StatedStop> stops(tables, "Stop");
        tables.forEach("Stop", [&](const Row& row) {
            stops.add(row.id("a StopID"), {keyboards.divisions.find(row.id("c DivisionID")),
                                           network.switches.find(row.id("d ControllingSwitchID")),
                                           ranks.ranks.find(row.id("f Hint_PrimaryAssociatedRankID"))});
        });
        const auto manualOf = [&](const StatedStop& stop) {
            return stop.division != none ? keyboards.divisions[stop.division].manual : 0;
        };
        tables.forEach("StopRank", [&](const Row& row) {
            constexpr int bySwitch = 21, onKeyUp = 3;
            const int stop = stops.find(row.id("a StopID")),
                      shift = row.integer("j MIDINoteNumIncrementFromDivisionToRank", -1024, 1024, 0);
            if (stop == none || stops[stop].controlling == none ||
                row.integer("c RankTypeCode", 0, 9, 1) != 1)
                return;
            stops[stop].hasRows = true;
            const int drawn = logic.when(stops[stop].controlling), manual = manualOf(stops[stop]);
            const int other = ranks.ranks.find(row.id("p AlternateRankID")),
                      changeOver = network.switches.find(row.id("m SwitchIDToSwitchToAlternateRank"));
            const int changed = other != none && changeOver != none ? logic.when(changeOver) : Logic::never;
            const int notes = row.integer("i NumberOfMappedDivisionInputNodes", 0, midiNotes, 61);
            const bool closing = row.id("g ActionEffectCode") == onKeyUp;
            for (const auto& [rank, control] : {std::pair(ranks.ranks.find(row.id("d RankID")),
                                                          logic.allOf({drawn, logic.negation(changed)})),
                                                {other, logic.allOf({drawn, changed})}})
                if (rank != none && row.id("f ActionTypeCode") == bySwitch)
                    addEffect(manual, control, rank, shift - ranks.ranks[rank].firstNote, closing);
                else if (const int first =
                             row.integer("h MIDINoteNumOfFirstMappedDivisionInputNode", 0, midiNotes - 1, 36);
                         rank != none)
                    addReach(manual, control, rank, first, first + shift - ranks.ranks[rank].firstNote,
                             notes > 0 ? notes : midiNotes, closing);
        });
        const auto hasPallet = [&](int pipe) { return ranks.pipes[pipe].pallet != none; };
        for (const StatedStop& stop : stops.items)
            if (!stop.hasRows && stop.hintedRank != none && stop.controlling != none &&
                std::ranges::none_of(ranks.ranks[stop.hintedRank].pipes, hasPallet))
                addReach(manualOf(stop), logic.when(stop.controlling), stop.hintedRank, 0,
                         -ranks.ranks[stop.hintedRank].firstNote, midiNotes, false);
    }

    void addPallets(const Network& network, const KeyTracer& tracer, const KeyWiring& wiring) {
        std::set<int> keyed;
        for (const auto& [manual, note, arrival] : wiring.pallets) {
            keyed.insert(arrival.node.owner);
            for (const int pipe : tracer.pallets.at(arrival.node.owner))
                addReach(manual, arrival.control, ranks.pipes[pipe].rank, note, ranks.pipes[pipe].place, 1,
                         arrival.onClosing);
        }
        for (const auto& [pallet, pipes] : tracer.pallets) {
            if (keyed.contains(pallet))
                continue;
            std::vector<std::pair<int, bool>> causes;
            for (const int index : network.switches[pallet].linksIn)
                if (const Link& link = network.links[index];
                    link.onStart == Link::pulse || link.onEnd == Link::pulse)
                    causes.emplace_back(logic.whenActive(link), link.onStart != Link::pulse);
            if (causes.empty())
                causes.emplace_back(logic.when(pallet), false);
            for (const auto& [control, closing] : causes)
                for (const int pipe : pipes)
                    addEffect(0, control, ranks.pipes[pipe].rank, ranks.pipes[pipe].place, closing);
        }
    }

    /// A rank is music if the keys reach it through a stop that the player can draw.
    void findNoises() {
        layout::findNoises(organ);
        const bool anyDrawn = std::ranges::any_of(
            organ.stops, [](const Stop& stop) { return stop.speaks() && stop.control != Logic::always; });
        for (Rank& rank : organ.ranks)
            rank.noise = true;
        for (Stop& stop : organ.stops) {
            stop.noise |= !stop.effect && anyDrawn && stop.control == Logic::always;
            for (const Stop::Reach& reach : stop.ranks)
                organ.ranks[reach.rank].noise &= !stop.speaks();
        }
    }

private:
    void strikeOnClosing(int rank, int firstPipe, int count) {
        for (const int pipe : std::span(organ.ranks[rank].pipes).subspan(firstPipe, count))
            if (pipe != none) {
                organ.pipes[pipe].strikesOnClosing = true;
                organ.pipes[pipe].releases.clear();
                for (AttackChoice& attack : organ.pipes[pipe].attacks)
                    attack.markers.percussive = true;
            }
    }

    void addReach(int manual, int control, int stated, int firstKey, int firstPipe, int count, bool closing) {
        const int below = std::max(0, -firstPipe);
        count = std::min({count, midiNotes - firstKey, ranks.ranks[stated].places - firstPipe}) - below;
        if (count <= 0 || control == Logic::never)
            return;
        for (const int rank : ranks.layersOf(stated, manual)) {
            const auto [entry, isNew] = known.try_emplace({manual, control}, countOf(organ.stops));
            if (isNew)
                organ.stops.push_back({.control = control, .manual = manual});
            auto& reaches = organ.stops[entry->second].ranks;
            const Stop::Reach reach{rank, firstKey + below, firstPipe + below, count};
            // Pallets come a key at a time, and mostly go on from the last.
            const auto [last, isFirst] = lastReaches.try_emplace({entry->second, rank}, reaches.size());
            if (!isFirst && reaches[last->second].firstKey + reaches[last->second].count == reach.firstKey &&
                reaches[last->second].firstPipe + reaches[last->second].count == reach.firstPipe) {
                reaches[last->second].count += count;
            } else {
                last->second = reaches.size();
                reaches.push_back(reach);
            }
            links += count;
            tables.insistWithin(links, limits::keyToPipeLinks, "links from keys to pipes");
            if (closing)
                strikeOnClosing(rank, reach.firstPipe, count);
        }
    }

    void addEffect(int manual, int control, int stated, int place, bool closing) {
        if (place < 0 || place >= ranks.ranks[stated].places || control == Logic::never)
            return;
        for (const int rank : ranks.layersOf(stated, manual))
            if (organ.ranks[rank].pipes[place] != none) {
                organ.stops.push_back({.control = control,
                                       .manual = manual,
                                       .ranks = {{rank, 0, place, 1}},
                                       .effect = true,
                                       .thump = true});
                tables.insistWithin(organ.stops.size(), limits::pipes, "stops and noises");
                if (closing)
                    strikeOnClosing(rank, place, 1);
            }
    }

    const Tables& tables;
    Logic& logic;
    Ranks& ranks;
    Organ& organ;
    std::map<std::pair<int, int>, int> known;
    std::map<std::pair<int, int>, std::size_t> lastReaches;
    std::size_t links = 0;
};

} // namespace

void makeStops(const Tables& tables, const Network& network, const Keyboards& keyboards,
               const KeyTracer& tracer, const KeyWiring& wiring, Logic& logic, Ranks& ranks, Organ& organ) {
    StopMaker maker(tables, logic, ranks, organ);
    maker.addStated(network, keyboards);
    maker.addPallets(network, tracer, wiring);
    maker.findNoises();
}

} // namespace pallet::hauptwerk
