// The pipes that buttons, pedals and pulses sound, without a key, and those that keys strike as they come up.

#include "base/Limits.h"
#include "base/Numbers.h"
#include "organ/SwitchLogic.h"
#include "sets/hauptwerk/Stops.h"
#include "sets/layout/Parts.h"

#include <bitset>

namespace pallet::hauptwerk {

void Stops::findPulses(int index, int condition, int depth, std::set<Cause>& causes) {
    constexpr int deepest = 3;
    for (const int in : network.switches[index].linksIn) {
        tables.insistWithin(++links, limits::keyToPipeLinks, "links from keys to pipes");
        const Link& link = network.links[in];
        const Switch& source = network.switches[link.source];
        if (source.isKey)
            continue;
        if (link.pulses())
            causes.emplace(logic.allOf({condition, logic.whenActive(link)}), link.onStart != Link::pulse);
        else if (link.follows() && link.sourceState && depth < deepest &&
                 logic.when(link.source) == Logic::never)
            findPulses(link.source, logic.allOf({condition, logic.when(link.condition, link.conditionState)}),
                       depth + 1, causes);
        else if (link.follows() && depth == 0)
            causes.emplace(logic.whenActive(link), false);
    }
}

std::set<Stops::Cause> Stops::causesOf(int index) {
    std::set<Cause> causes;
    if (network.switches[index].linksIn.empty() || logic.isButton(index))
        causes.emplace(logic.when(index), false);
    findPulses(index, Logic::always, 0, causes);
    std::erase_if(causes, [&](const Cause& cause) {
        return cause.first == Logic::never ||
               (cause.first == Logic::always && !network.switches[index].engaged);
    });
    return causes;
}

void Stops::addLatePallets() {
    for (const auto& [pallet, pipes] : tracer.pallets) {
        const bool keyed = keyedPallets.contains(pallet);
        const auto isFromAButton = [&](int in) { return logic.isButton(network.links[in].source); };
        if (keyed && std::ranges::none_of(network.switches[pallet].linksIn, isFromAButton))
            continue;
        for (const Cause& cause : causesOf(pallet))
            if (logic.isLate(cause.first) || (!keyed && !openedPallets.contains(pallet)))
                for (const int pipe : pipes)
                    addEffect(0, cause, ranks.pipes[pipe].rank, ranks.pipes[pipe].place);
    }
}

/// A pipe has one way of speaking, so this holds only for a division's notes that no key sounds going down.
void Stops::strikeOnKeyUp() {
    using Notes = std::bitset<midiNotes>;
    std::map<int, Notes> up, down; // for each manual, and `none` for keyboards
    for (const Keyboards::Keyboard& keyboard : keyboards.keyboards.items)
        for (const Keyboards::Action& action : keyboard.actions) {
            const int manual = action.keyboard == none ? keyboards.divisions[action.division].manual : none;
            Notes& notes = (action.onKeyUp ? up : down)[manual];
            for (int key = 0; key < midiNotes; ++key)
                if (const int note = action.noteFor(key); note != none)
                    notes.set(note);
        }
    for (const Keyboards::Division& division : keyboards.divisions.items)
        for (const auto& [note, index] : division.switches)
            if (!network.switches[index].linksIn.empty())
                down[division.manual].set(note);
    for (auto& [manual, notes] : up) {
        if (manual == none || (notes & down[manual]).any())
            tables.leaveOut("a coupler's striking as a key comes up, which strikes as it goes down instead");
        notes &= ~down[manual];
    }
    for (const Mapping& row : mappings) {
        if (!up.contains(row.manual) || row.rank == none || row.type == bySwitch || isTrap(row.type) ||
            row.control == Logic::never)
            continue;
        const Stop::Reach reach = trimmed(reachOf(row));
        for (int step = 0; step < reach.count; ++step)
            if (up[row.manual][reach.firstKey + step])
                for (const int rank : ranks.layersOf(row.rank, row.manual))
                    strikeOnClosing(rank, reach.firstPipe + step, 1);
    }
}

void Stops::addEffectsOfInput(const Keyboards::Node& input, Cause cause) {
    const int manual = keyboards.divisions[input.owner].manual;
    const std::size_t count = organ.stops.size();
    for (std::size_t index = 0; index < count; ++index) {
        if (organ.stops[index].effect || organ.stops[index].manual != manual)
            continue;
        const Stop stop = organ.stops[index]; // a copy, as the list grows
        links += stop.ranks.size();
        tables.insistWithin(links, limits::keyToPipeLinks, "links from keys to pipes");
        for (const Stop::Reach& reach : stop.ranks)
            if (const int step = input.note - reach.firstKey; step >= 0 && step < reach.count) {
                addPipesEffect(manual, {logic.allOf({cause.first, stop.control}), cause.second}, reach.rank,
                               reach.firstPipe + step);
                if (reach.beat.kind != Beat::Kind::sustained)
                    tables.leaveOut(beatOfAnEffect);
            }
    }
}

/// A set may keep a keyboard or a division for its noises, whose keys only knobs and buttons press.
void Stops::addUnplayedKeys() {
    using Kind = Keyboards::Node::Kind;
    const auto played = tracer.reached;
    for (int index = 0; index < network.switches.size(); ++index) {
        const Keyboards::Node node = keyboards.nodeOf(index);
        if (node.kind == Kind::other || (node.kind == Kind::key && keyboards.keyboards[node.owner].real) ||
            network.switches[index].linksIn.empty())
            continue;
        for (const Cause& cause : causesOf(index)) {
            if (played.contains(node) && !logic.isLate(cause.first))
                continue;
            for (const auto& arrival :
                 node.kind == Kind::key ? tracer.trace(node) : std::vector<KeyTracer::Arrival>{{node}}) {
                const Cause own{logic.allOf({cause.first, arrival.control}),
                                cause.second != arrival.onClosing};
                if (arrival.node.kind == Kind::input && own.first != Logic::never)
                    addEffectsOfInput(arrival.node, own);
                else if (arrival.node.kind == Kind::other)
                    for (const int pipe : tracer.pallets.at(arrival.node.owner))
                        addEffect(0, own, ranks.pipes[pipe].rank, ranks.pipes[pipe].place);
            }
        }
    }
}

/// What a button sounds is an effect to be asked for, unless it is filed as a noise or many buttons share it.
void Stops::quietClicks() {
    constexpr std::size_t fewestForAClick = 3;
    const auto fileOf = [&](const Stop& stop) {
        return organ.pipes[organ.ranks[stop.ranks[0].rank].pipes[stop.ranks[0].firstPipe]].attacks[0].file;
    };
    std::vector<bool> held(organ.controls.size());
    for (std::size_t index = 0; index < held.size(); ++index)
        held[index] =
            organ.controls[index].springsBack ||
            std::ranges::any_of(organ.controls[index].inputs, [&](int input) { return held[input]; });
    std::map<int, std::set<int>> sharers;
    for (const Stop& stop : organ.stops)
        if (stop.effect && held[stop.control])
            sharers[fileOf(stop)].insert(stop.control);
    const ControlStates start = defaultStates(organ);
    for (Stop& stop : organ.stops)
        if (stop.effect && held[stop.control]) {
            const std::string& file = organ.files[fileOf(stop)];
            stop.thump = start[stop.control] != 0 || sharers[fileOf(stop)].size() >= fewestForAClick ||
                         layout::isNoiseName(file.substr(file.rfind('/') + 1));
        }
}

} // namespace pallet::hauptwerk
