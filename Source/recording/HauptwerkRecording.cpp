#include "recording/HauptwerkRecording.h"

#include <bit>

namespace pallet {

std::optional<WayIn> wayInto(const Console& console, int manual) {
    if (const auto channels = console.midi.channelsOf(manual); channels != 0)
        return WayIn{std::countr_zero(channels)};
    for (const MidiBinding& keys : console.midi.bindingsOf({MidiTarget::Kind::keyboard, manual}))
        if (keys.device.empty())
            return WayIn{std::max(keys.channel, 0), keys.shift};
    return std::nullopt;
}

bool goesWithKeys(MidiMessage message) {
    return message.isNote() || message.liftsAllKeys() || message.is(MidiMessage::expression) ||
           message.is(MidiMessage::sustain);
}

MidiMessage sentBy(std::optional<WayIn> way, MidiMessage message) {
    const int number = message.number - (way && message.isNote() ? way->shift : 0);
    return way && number >= 0 && number < midiNotes
               ? MidiMessage::make(message.type(), way->channel, number, message.value)
               : MidiMessage();
}

void fitHauptwerkChannels(const Console& console, Song& song) {
    if (!song.fromHauptwerk)
        return;
    std::array<std::optional<WayIn>, midiChannels> moved;
    for (int recorded = 0; recorded < midiChannels; ++recorded)
        if (console.organ.manuals.size() == 1)
            moved[recorded] = console.midi.channelsOf(0) != 0 ? WayIn{recorded} : wayInto(console, 0);
        else if (const int manual = console.organ.manualIndex(recorded); manual != none)
            moved[recorded] = wayInto(console, manual);
    Warnings warnings;
    for (auto& [seconds, message] : song.events) {
        // Its stops stay on their channels, where a player may have bound them.
        if (!goesWithKeys(message))
            continue;
        const auto way = moved[message.channel()];
        if (!way && message.velocity() > 0)
            warnings.add("the recording plays channel " + std::to_string(message.channel() + 1) +
                         ", whose keyboard this organ lacks");
        message = sentBy(way, message);
    }
    std::erase_if(song.events, [](const Song::Event& event) { return event.message.status == 0; });
    std::ranges::copy(warnings.lines(), std::back_inserter(song.warnings));
}

} // namespace pallet
