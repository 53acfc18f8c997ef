#include "console/midi/InputWatch.h"

#include <set>

namespace pallet {

void InputWatch::hear(MidiMessage message, double nowSeconds) {
    Input& state = inputs[message.device];
    state.heardAtSeconds = nowSeconds;
    state.senses |= message.status == MidiMessage::activeSensing;
    const std::size_t first = message.channel() * placesAChannel;
    if (message.isNote())
        state.down[first + message.number] = message.velocity() > 0;
    else if (message.is(MidiMessage::sustain))
        state.down[first + pedal] = message.value >= 64;
    else if (message.liftsAllKeys())
        for (std::size_t note = 0; note < pedal; ++note)
            state.down[first + note] = false;
}

std::vector<std::uint8_t> InputWatch::fallenSilent(double nowSeconds) const {
    constexpr double patienceSeconds = 0.4; // MIDI says 0.3, and a busy machine delivers late
    std::vector<std::uint8_t> silent;
    for (const auto& [device, state] : inputs)
        if (state.senses && nowSeconds - state.heardAtSeconds > patienceSeconds)
            silent.push_back(device);
    return silent;
}

std::vector<MidiMessage> InputWatch::liftsOf(std::uint8_t device) const {
    std::vector<MidiMessage> lifts;
    const auto& down = inputs.at(device).down;
    for (std::size_t place = 0; place < down.size(); ++place) {
        if (!down[place])
            continue;
        const auto channel = static_cast<int>(place / placesAChannel),
                   key = static_cast<int>(place % placesAChannel);
        lifts.push_back(place % placesAChannel == pedal
                            ? MidiMessage::make(MidiMessage::controller, channel, MidiMessage::sustain)
                            : MidiMessage::make(MidiMessage::noteOff, channel, key));
        lifts.back().device = device;
    }
    return lifts;
}

std::vector<MidiMessage> InputWatch::forget(std::uint8_t device, const MidiMap& midi) {
    if (!inputs.contains(device))
        return {};
    std::vector<MidiMessage> lifts = liftsOf(device);
    inputs.erase(device);
    const auto keyOf = [](const MidiMap::Route& route) {
        return std::tuple(route.lane, route.message.isNote(), route.message.number);
    };
    MidiMap::Routes room;
    std::set<decltype(keyOf({}))> heldByOthers;
    for (const auto& [other, state] : inputs)
        for (const MidiMessage lift : liftsOf(other))
            for (const MidiMap::Route& route : midi.route(lift, room))
                heldByOthers.insert(keyOf(route));
    std::erase_if(lifts, [&](MidiMessage lift) {
        return std::ranges::all_of(midi.route(lift, room), [&](const MidiMap::Route& route) {
            return heldByOthers.contains(keyOf(route));
        });
    });
    return lifts;
}

} // namespace pallet
