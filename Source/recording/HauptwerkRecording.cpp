#include "recording/HauptwerkRecording.h"

#include <bit>

namespace pallet {
namespace {

std::optional<int> channelPlaying(const Console& console, int manual) {
    if (const auto channels = console.midi.channelsOf(manual); channels != 0)
        return std::countr_zero(channels);
    for (const MidiBinding& keys : console.midi.bindingsOf({MidiTarget::Kind::keyboard, manual}))
        if (keys.device.empty())
            return std::max(keys.channel, 0);
    return std::nullopt;
}

} // namespace

void fitHauptwerkChannels(const Console& console, Song& song) {
    if (!song.fromHauptwerk)
        return;
    std::array<std::optional<int>, midiChannels> moved;
    for (int recorded = 0; recorded < midiChannels; ++recorded)
        if (console.organ.manuals.size() == 1)
            moved[recorded] = recorded;
        else if (const int manual = console.organ.manualIndex(recorded); manual != none)
            moved[recorded] = channelPlaying(console, manual);
    Warnings warnings;
    warnings.add("the recording is Hauptwerk's, whose stops have no names; they are left alone");
    for (auto& [seconds, message] : song.events) {
        // Its stops stay on their channels, where a player may have bound them.
        if (!message.isNote() && !message.liftsAllKeys() && !message.is(MidiMessage::expression) &&
            !message.is(MidiMessage::sustain))
            continue;
        const auto channel = moved[message.channel()];
        if (!channel && message.velocity() > 0)
            warnings.add("the recording plays channel " + std::to_string(message.channel() + 1) +
                         ", whose keyboard this organ lacks");
        message = channel ? MidiMessage::make(message.type(), *channel, message.number, message.value)
                          : MidiMessage();
    }
    std::erase_if(song.events, [](const Song::Event& event) { return event.message.status == 0; });
    std::ranges::copy(warnings.lines(), std::back_inserter(song.warnings));
}

} // namespace pallet
