#include "sets/hauptwerk/Stops.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "sets/layout/Parts.h"

namespace pallet::hauptwerk {
namespace {

Beat beatIn(const Row& row) {
    const int effect = row.id("g ActionEffectCode");
    if (effect != repeats && effect != plucks)
        return {};
    const auto ms = [&](Field field, double usual) {
        const double stated = row.number(field, 0, 10'000, 0);
        return static_cast<float>(stated > 0 ? std::max(stated, 20.0) : usual);
    };
    const float low = ms("k PipeMIDINoteNum036_PizzOrReitPeriodMs", 150);
    return {effect == repeats ? Beat::Kind::repeated : Beat::Kind::plucked, low,
            ms("l PipeMIDINoteNum096_PizzOrReitPeriodMs", low)};
}

} // namespace

Stops::Stops(const Tables& definition, const Network& wiring, const Keyboards& played, KeyTracer& keyTracer,
             Logic& switching, Ranks& stated, Organ& built)
    : tables(definition), network(wiring), keyboards(played), tracer(keyTracer), logic(switching),
      ranks(stated), organ(built) {}

void Stops::readMappings() {
    struct StatedStop {
        int manual, controlling, hintedRank;
        bool hasRows = false;
    };
    Indexed<StatedStop> stops(tables, "Stop");
    tables.forEach("Stop", [&](const Row& row) {
        const int division = keyboards.divisions.find(row.id("c DivisionID"));
        stops.add(row.id("a StopID"), {division != none ? keyboards.divisions[division].manual : 0,
                                       network.switches.find(row.id("d ControllingSwitchID")),
                                       ranks.ranks.find(row.id("f Hint_PrimaryAssociatedRankID"))});
    });
    tables.forEach("StopRank", [&](const Row& row) {
        const int stop = stops.find(row.id("a StopID"));
        if (row.integer("c RankTypeCode", 0, 9, 1) != 1)
            return tables.leaveOut("the ranks that are played by MIDI elsewhere");
        if (stop == none || stops[stop].controlling == none)
            return;
        stops[stop].hasRows = true;
        const int other = ranks.ranks.find(row.id("p AlternateRankID")),
                  changeOver = network.switches.find(row.id("m SwitchIDToSwitchToAlternateRank")),
                  keys = row.integer("i NumberOfMappedDivisionInputNodes", 0, midiNotes, 61);
        Mapping own{stops[stop].manual,
                    stops[stop].controlling,
                    other != none ? changeOver : none,
                    ranks.ranks.find(row.id("d RankID")),
                    false,
                    row.id("f ActionTypeCode"),
                    row.integer("h MIDINoteNumOfFirstMappedDivisionInputNode", 0, midiNotes - 1, 36),
                    keys > 0 ? keys : midiNotes,
                    row.integer("j MIDINoteNumIncrementFromDivisionToRank", -1024, 1024, 0),
                    row.id("g ActionEffectCode") == strikesOnKeyUp,
                    beatIn(row)};
        if (own.type == 2 || own.type == 3)
            tables.leaveOut(
                "a stop's playing of only the lowest or the highest key, which plays them all instead");
        mappings.push_back(own);
        own.rank = other;
        own.isAlternate = true;
        if (own.changeOver != none)
            mappings.push_back(own);
    });
    const auto hasPallet = [&](int pipe) { return ranks.pipes[pipe].pallet != none; };
    for (const StatedStop& stop : stops.items)
        if (!stop.hasRows && stop.hintedRank != none && stop.controlling != none &&
            std::ranges::none_of(ranks.ranks[stop.hintedRank].pipes, hasPallet))
            mappings.push_back({stop.manual, stop.controlling, none, stop.hintedRank, false, byHint, 0,
                                midiNotes, 0, false});
}

int Stops::controlOf(const Mapping& row) {
    const int drawn = logic.when(row.controlling),
              changed = row.changeOver != none ? logic.when(row.changeOver) : Logic::never;
    const int plain = logic.allOf({drawn, logic.negation(changed)}),
              alternate = logic.allOf({drawn, changed});
    return row.isAlternate ? alternate : plain;
}

Stop::Reach Stops::reachOf(const Mapping& row) const {
    const int firstPipe = row.firstKey + row.shift - ranks.ranks[row.rank].firstNote;
    return {row.rank, row.firstKey, firstPipe, row.keys, false, row.beat};
}

void Stops::add(Mapping& row, bool asTrap) {
    if (row.rank == none)
        return;
    if (row.type == bySwitch) {
        row.firstEffect = organ.stops.size();
        addEffect(row.manual, {row.control, row.closing}, row.rank,
                  row.shift - ranks.ranks[row.rank].firstNote);
        row.effects = organ.stops.size() - row.firstEffect;
        if (row.effects > 0 && row.beat.kind != Beat::Kind::sustained)
            tables.leaveOut(beatOfAnEffect);
    } else if (asTrap) {
        addTrap(row);
    } else {
        addReach(row.manual, row.control, reachOf(row), row.closing && !isTrap(row.type),
                 !isTrap(row.type) && row.beat.kind == Beat::Kind::sustained);
    }
}

void Stops::remove(const Mapping& row) {
    for (Stop& effect : std::span(organ.stops).subspan(row.firstEffect, row.effects))
        effect.ranks.clear();
    const auto stop = known.find({row.manual, row.control});
    if (row.rank == none || row.type == bySwitch || stop == known.end())
        return;
    const Stop::Reach own = trimmed(reachOf(row));
    auto& reaches = organ.stops[stop->second].ranks;
    for (const int rank : own.count > 0 ? ranks.layersOf(row.rank, row.manual) : std::vector<int>()) {
        links += reaches.size();
        tables.insistWithin(links, limits::keyToPipeLinks, "links from keys to pipes");
        const auto whole = std::ranges::find_if(reaches, [&](const Stop::Reach& reach) { // it may be joined
            const int step = own.firstKey - reach.firstKey;
            return reach.rank == rank && reach.beat.kind == own.beat.kind && step >= 0 &&
                   step == own.firstPipe - reach.firstPipe && step + own.count <= reach.count;
        });
        if (whole == reaches.end())
            continue;
        const int below = own.firstKey - whole->firstKey, above = whole->count - below - own.count;
        whole->count = below;
        reaches.push_back({rank, own.firstKey + own.count, own.firstPipe + own.count, above});
    }
}

/// Its pipe is the one of the stated note, or else the first key's, or else the first.
void Stops::addTrap(const Mapping& row) {
    const Ranks::StatedRank& rank = ranks.ranks[row.rank];
    const auto misfit = [&](int pipe) {
        return ranks.pipes[pipe].note == row.shift                  ? 0
               : ranks.pipes[pipe].note == row.firstKey + row.shift ? 1
                                                                    : 2;
    };
    const int place = rank.pipes.empty() ? none : ranks.pipes[std::ranges::min(rank.pipes, {}, misfit)].place;
    for (int key = row.firstKey; key < row.firstKey + row.keys; ++key)
        addReach(row.manual, row.control, {row.rank, key, place, 1, true, row.beat}, row.closing, false);
}

void Stops::addFirst(const KeyWiring& wiring) {
    readMappings();
    for (Mapping& row : mappings) {
        row.control = controlOf(row);
        add(row, false);
    }
    addPallets(wiring);
    findNoises();
}

void Stops::addTheRest() {
    noteLateCouplers();
    std::vector<Mapping*> redone;
    for (Mapping& row : mappings) {
        const int now = controlOf(row);
        const bool differs = row.control == Logic::never || logic.isLate(now);
        if (!differs && !isTrap(row.type)) // at first a trap was taken for a whole rank
            continue;
        remove(row);
        row.control = differs ? now : row.control;
        redone.push_back(&row);
    }
    for (Mapping* row : redone)
        add(*row, isTrap(row->type));
    strikeOnKeyUp();
    for (Stop& stop : organ.stops)
        std::erase_if(stop.ranks, [](const Stop::Reach& reach) { return reach.count == 0; });
    std::erase_if(organ.stops, [](const Stop& stop) { return stop.ranks.empty(); });
    addLatePallets();
    addUnplayedKeys();
    quietClicks();
    findNoises();
}

void Stops::noteLateCouplers() {
    for (const Keyboards::Keyboard& keyboard : keyboards.keyboards.items)
        for (const Keyboards::Action& action : keyboard.actions)
            if (action.condition != none && logic.known(action.condition) == Logic::never &&
                logic.isLate(logic.when(action.condition)))
                tables.leaveOut("the couplers that only a button or a pedal's stage works");
}

void Stops::addPallets(const KeyWiring& wiring) {
    std::map<int, std::set<int>> notes; // that reach each pallet
    for (const auto& [manual, note, arrival] : wiring.pallets)
        notes[arrival.node.owner].insert(note);
    const auto pulses = [&](int link) { return network.links[link].pulses(); };
    for (const auto& [manual, note, arrival] : wiring.pallets) {
        const int pallet = arrival.node.owner;
        const bool isShared =
            arrival.isTrap ||
            (notes[pallet].size() > 1 && std::ranges::any_of(network.switches[pallet].linksIn, pulses));
        keyedPallets.insert(pallet);
        for (const int pipe : tracer.pallets.at(pallet))
            addReach(manual, arrival.control,
                     {ranks.pipes[pipe].rank, note, ranks.pipes[pipe].place, 1, isShared}, arrival.onClosing,
                     !isShared);
    }
    for (const auto& [pallet, pipes] : tracer.pallets) {
        if (keyedPallets.contains(pallet))
            continue;
        std::vector<Cause> causes;
        for (const int index : network.switches[pallet].linksIn)
            if (const Link& link = network.links[index]; link.pulses())
                causes.emplace_back(logic.whenActive(link), link.onStart != Link::pulse);
        if (causes.empty())
            causes.emplace_back(logic.when(pallet), false);
        for (const Cause& cause : causes)
            for (const int pipe : cause.first != Logic::never ? std::span(pipes) : std::span<const int>()) {
                openedPallets.insert(pallet);
                addEffect(0, cause, ranks.pipes[pipe].rank, ranks.pipes[pipe].place);
            }
    }
}

/// A rank is music if the keys reach it through a stop that the player can draw.
void Stops::findNoises() {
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

void Stops::strikeOnClosing(int rank, int firstPipe, int count) {
    for (const int pipe : std::span(organ.ranks[rank].pipes).subspan(firstPipe, count))
        if (pipe != none) {
            organ.pipes[pipe].strikesOnClosing = true;
            organ.pipes[pipe].releases.clear();
            for (AttackChoice& attack : organ.pipes[pipe].attacks)
                attack.markers.percussive = true;
        }
}

Stop::Reach Stops::trimmed(Stop::Reach reach) const {
    const int below = std::max(0, -reach.firstPipe);
    reach.count = std::min({reach.count, midiNotes - reach.firstKey,
                            ranks.ranks[reach.rank].places - reach.firstPipe}) -
                  below;
    reach.firstKey += below;
    reach.firstPipe += below;
    return reach;
}

void Stops::addReach(int manual, int control, Stop::Reach reach, bool closing, bool joins) {
    const int stated = reach.rank;
    reach = trimmed(reach);
    if (reach.count <= 0 || control == Logic::never)
        return;
    for (const int rank : ranks.layersOf(stated, manual)) {
        reach.rank = rank;
        const auto [entry, isNew] = known.try_emplace({manual, control}, countOf(organ.stops));
        if (isNew)
            organ.stops.push_back({.control = control, .manual = manual});
        auto& reaches = organ.stops[entry->second].ranks;
        // Pallets come a key at a time, and mostly go on from the last.
        const auto last = joins ? lastReaches.find({entry->second, rank}) : lastReaches.end();
        if (Stop::Reach* before = last != lastReaches.end() ? &reaches[last->second] : nullptr;
            before != nullptr && before->firstKey + before->count == reach.firstKey &&
            before->firstPipe + before->count == reach.firstPipe) {
            before->count += reach.count;
        } else {
            if (joins)
                lastReaches[{entry->second, rank}] = reaches.size();
            reaches.push_back(reach);
        }
        links += reach.count;
        tables.insistWithin(links, limits::keyToPipeLinks, "links from keys to pipes");
        if (closing)
            strikeOnClosing(rank, reach.firstPipe, reach.count);
    }
}

void Stops::addEffect(int manual, Cause cause, int stated, int place) {
    if (place >= 0 && place < ranks.ranks[stated].places && cause.first != Logic::never)
        for (const int rank : ranks.layersOf(stated, manual))
            addPipesEffect(manual, cause, rank, place);
}

void Stops::addPipesEffect(int manual, Cause cause, int rank, int place) {
    if (organ.ranks[rank].pipes[place] == none)
        return;
    organ.stops.push_back({.control = cause.first,
                           .manual = manual,
                           .ranks = {{rank, 0, place, 1}},
                           .effect = true,
                           .thump = true});
    tables.insistWithin(organ.stops.size(), limits::pipes, "stops and noises");
    if (cause.second)
        strikeOnClosing(rank, place, 1);
}

} // namespace pallet::hauptwerk
