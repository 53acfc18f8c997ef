#include "console/midi/ProgramParameter.h"

namespace pallet {
namespace {

std::optional<MidiMessage> boundProgram(int program, const MidiMap& midi) {
    for (int channel = 0; channel < midiChannels; ++channel)
        if (const auto message = MidiMessage::make(MidiMessage::program, channel, program);
            midi.isBound(message))
            return message;
    return std::nullopt;
}

} // namespace

void ProgramParameter::noteRestored() {
    shownProgram = rest.load();
    played = none;
    justRestored = true;
}

bool ProgramParameter::comeToRest(const MidiMap& midi) {
    int idle = count - 1;
    while (idle > 0 && boundProgram(idle, midi))
        --idle;
    const int now = shownProgram, before = rest.exchange(idle);
    if (now == idle || (now != before && now != played)) // the audio thread has yet to see it
        return false;
    played = none;
    shownProgram = idle;
    return true;
}

std::optional<MidiMessage> ProgramParameter::admit(MidiMessage message, const MidiMap& midi) {
    if (message.type() != MidiMessage::program || message.channel() != 0)
        return message;
    if (message.number == rest)
        return std::nullopt;
    played = message.number;
    if (justRestored && message.number == 0) // a host may select the first program as it opens a project
        return std::nullopt;
    return boundProgram(message.number, midi).value_or(message);
}

} // namespace pallet
