#include "console/midi/Signals.h"

namespace pallet {

std::vector<std::vector<std::uint8_t>> writeSignal(Signal signal) {
    const auto bytes = [](std::initializer_list<int> values) {
        return std::vector<std::uint8_t>(values.begin(), values.end());
    };
    const int channel = signal.channel & 15, low = signal.number & 127, high = signal.number >> 7 & 127,
              value = signal.value & 127;
    const auto controller = [&](int number, int setting) {
        return bytes({MidiMessage::controller | channel, number, setting});
    };
    switch (signal.sender) {
    case Sender::note:
        return {bytes({(value > 0 ? MidiMessage::noteOn : MidiMessage::noteOff) | channel, low, value})};
    case Sender::controller: return {controller(low, value)};
    case Sender::program:
        return {controller(0, signal.value >> 7 & 127), controller(32, value),
                bytes({MidiMessage::program | channel, low})};
    case Sender::rpn: return {controller(101, high), controller(100, low), controller(6, value)};
    case Sender::nrpn: return {controller(99, high), controller(98, low), controller(6, value)};
    case Sender::johannus: return {bytes({0xf0, 0, 'J', 'O', 'H', 'A', 'S', low, 0xf7})};
    case Sender::johannusLevel: return {bytes({0xf0, 0, 'J', 'O', 'H', 'A', 'S', value, 0x10, low, 0xf7})};
    case Sender::viscount: return {bytes({0xf0, 0x31, signal.number >> 14 & 127, high, low, 0xf7})};
    case Sender::ahlborn: return {bytes({0xf0, 0x35, high, low, 0xf7})};
    case Sender::rodgers:
        return {bytes({0xf0, 0x41, signal.number >> 8 & 127, 0x30, 0x12, 0x01, low, value,
                       -(1 + low + value) & 127, 0xf7})};
    default: return {};
    }
}

} // namespace pallet
