#include "console/midi/InputWatch.h"

namespace pallet {

void InputWatch::hear(const std::string& input, MidiMessage message, Time now) {
    Input& state = inputs[input];
    state.lastHeard = now;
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

std::vector<std::string> InputWatch::fallenSilent(Time now) const {
    constexpr std::chrono::milliseconds patience(400); // MIDI says 300, and a busy machine delivers late
    std::vector<std::string> silent;
    for (const auto& [name, state] : inputs)
        if (state.senses && now - state.lastHeard > patience)
            silent.push_back(name);
    return silent;
}

std::vector<MidiMessage> InputWatch::forget(const std::string& input, bool sharesChannels) {
    auto down = inputs[input].down;
    inputs.erase(input);
    for (const auto& [name, other] : inputs)
        if (sharesChannels)
            down &= ~other.down;
    std::vector<MidiMessage> lifts;
    for (std::size_t place = 0; place < down.size(); ++place)
        if (const auto channel = static_cast<int>(place / placesAChannel); down[place])
            lifts.push_back(place % placesAChannel == pedal
                                ? MidiMessage::make(MidiMessage::controller, channel, MidiMessage::sustain)
                                : MidiMessage::make(MidiMessage::noteOff, channel,
                                                    static_cast<int>(place % placesAChannel)));
    return lifts;
}

} // namespace pallet
