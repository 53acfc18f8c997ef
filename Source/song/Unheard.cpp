#include "song/Unheard.h"

#include "base/Numbers.h"
#include "console/Action.h"

#include <bit>
#include <numeric>

namespace pallet {
namespace {

bool anyStopAnswers(const Console& console, const std::vector<KeyVelocities>& played) {
    const Organ& organ = console.organ;
    ControlStates states(organ.controls.size());
    console.registration.read(states);
    Couplers couplers(organ);
    couplers.couple(played, states, 0);
    return std::ranges::any_of(organ.stops, [&](const Stop& stop) {
        return stop.speaks() && states[stop.control] != 0 &&
               std::ranges::max(couplers.sounding(stop.manual)) > 0;
    });
}

std::string listKeyboards(const Console& console) {
    std::string list;
    for (int manual = 0; manual < countOf(console.organ.manuals); ++manual)
        if (const auto channels = console.midi.channelsOf(manual); channels != 0)
            list += (list.empty() ? "" : ", ") + console.organ.manuals[manual].name + " is on " +
                    std::to_string(std::countr_zero(channels) + 1);
    return list;
}

void rehearseChannel(const Console& console, int channel, const std::array<int, midiNotes>& counts,
                     int transpose, bool songDraws, std::vector<Unheard>& found) {
    const Organ& organ = console.organ;
    std::vector<KeyVelocities> played(organ.manuals.size());
    std::array<int, midiNotes> outside = counts;
    std::string divisions;
    for (int manual = 0; manual < countOf(organ.manuals); ++manual) {
        if ((console.midi.channelsOf(manual) >> channel & 1) == 0)
            continue;
        const int division = console.registration.divisionOf(manual);
        const auto keyOf = division == manual ? keyPlayedBy : keyTransferredTo;
        divisions += (divisions.empty() ? "\"" : " and \"") + organ.manuals[division].name + '"';
        for (int note = 0; note < midiNotes; ++note)
            if (const int key = keyOf(organ.manuals[division], note, transpose);
                key != none && counts[note] > 0) {
                played[division][key] = 127;
                outside[note] = 0;
            }
    }
    const auto number = std::to_string(channel + 1), notes = "the notes on MIDI channel " + number;
    const auto moveIt = "--channel " + number + "=DIVISION";
    if (divisions.empty())
        return found.push_back(
            {"no keyboard answers " + notes + " (" + listKeyboards(console) + ")", moveIt});
    if (const int lost = std::accumulate(outside.begin(), outside.end(), 0); lost > 0)
        found.push_back({std::to_string(lost) + " of " + notes + " lie outside the keyboard of " + divisions,
                         organ.manuals.size() > 1 ? moveIt : ""});
    if (outside != counts && !songDraws && !anyStopAnswers(console, played))
        found.push_back({notes + " fall on " + divisions + ", where no speaking stop is drawn",
                         "--draw NAME or --draw all" + (organ.manuals.size() > 1 ? ", or " + moveIt : "")});
}

} // namespace

std::vector<Unheard> findUnheard(const Song& song, const Console& console, int transpose, bool sustain) {
    std::array<std::array<int, midiNotes>, midiChannels> counts{};
    bool pedals = false;
    MidiMap::Routes room;
    SignalReader reader;
    const BindingTable table(console.midi.bindings());
    bool songDraws = false;
    for (const auto& [seconds, message] : song.events) {
        reader.read(message, [&](Signal signal) {
            songDraws |= (!message.isNote() || console.midi.isBound(message)) &&
                         std::ranges::any_of(table.find(signal), [](const auto& entry) {
                             return entry.target.kind != MidiTarget::Kind::swell && !entry.target.isOfDials();
                         });
        });
        if (message.status >= MidiMessage::exclusive || console.midi.isBound(message))
            continue;
        if (const auto routes = console.midi.route(message, room);
            routes.empty() || routes[0].lane >= midiChannels)
            continue;
        counts[message.channel()][message.number] += message.velocity() > 0 ? 1 : 0;
        pedals |= message.is(MidiMessage::sustain) && message.value >= 64;
    }
    std::vector<Unheard> found;
    for (int channel = 0; channel < midiChannels; ++channel)
        if (std::ranges::max(counts[channel]) > 0)
            rehearseChannel(console, channel, counts[channel], transpose, songDraws, found);
    if (pedals && !sustain)
        found.push_back({"the song uses the sustain pedal, which is switched off", "--sustain"});
    return found;
}

} // namespace pallet
