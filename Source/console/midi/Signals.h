#pragma once

#include "console/midi/Binding.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>

namespace pallet {

/// Follows bank selects and parameter numbers, for each device and channel. Fit for the audio thread.
class SignalReader {
public:
    /// Calls `use` with what the message says: nothing, one signal, or a controller and the parameter that it
    /// sets.
    template <class Use>
    void read(MidiMessage message, Use use) {
        constexpr int bankHigh = 0, bankLow = 32, data = 6, nrpnLow = 98, rpnLow = 100, rpnHigh = 101;
        const int channel = message.channel(), number = message.number, value = message.value;
        Memory& memory = memories[message.device * midiChannels + channel];
        const auto put = [&](int& word, bool high) {
            word = high ? (word & 127) | value << 7 : (word & ~127) | value;
        };
        if (message.isNote()) {
            use(Signal{Sender::note, channel, number, message.velocity()});
        } else if (message.type() == MidiMessage::program) {
            use(Signal{Sender::program, channel, number, memory.bank});
        } else if (message.status == MidiMessage::exclusive || message.status == MidiMessage::sameExclusive) {
            use(Signal{static_cast<Sender>(number), 0, static_cast<int>(message.code), value});
        } else if (message.type() == MidiMessage::controller) {
            if (number == bankHigh || number == bankLow)
                put(memory.bank, number == bankHigh);
            if (number >= nrpnLow && number <= rpnHigh) {
                put(memory.parameter, number % 2 == 1);
                memory.selected = number < rpnLow ? Sender::nrpn : Sender::rpn;
            }
            use(Signal{Sender::controller, channel, number, value});
            if (number == data && memory.selected)
                use(Signal{*memory.selected, channel, memory.parameter, value});
        }
    }

private:
    struct Memory {
        int bank = 0, parameter = 0;
        std::optional<Sender> selected;
    };
    std::vector<Memory> memories{std::size_t{256} * midiChannels};
};

/// Hands `use` the messages for a maker's SysEx, from its F0 to its F7. Returns false for one that is cut off
/// or fails its checksum; those of other makers are passed over. Fit for the audio thread.
template <class Use>
bool readSysEx(std::span<const std::uint8_t> bytes, Use use) {
    if (bytes.size() < 2 || bytes.back() != 0xf7)
        return false;
    const auto body = bytes.subspan(1, bytes.size() - 2);
    if (std::ranges::any_of(body, [](std::uint8_t byte) { return byte > 127; }))
        return false;
    const auto opens = [&](std::initializer_list<int> start) {
        return body.size() >= start.size() && std::equal(start.begin(), start.end(), body.begin());
    };
    const auto send = [&](Sender sender, int code, std::uint8_t value = 0, bool first = true) {
        use(MidiMessage{first ? MidiMessage::exclusive : MidiMessage::sameExclusive,
                        static_cast<std::uint8_t>(sender), value, 0, static_cast<std::uint32_t>(code)});
    };
    const bool johannus = opens({0, 'J', 'O', 'H', 'A', 'S'});
    if (johannus && body.size() == 7) {
        send(Sender::johannus, body[6]);
    } else if (johannus && body.size() == 9 && body[7] == 0x10) {
        send(Sender::johannusLevel, body[8], body[6]);
    } else if (opens({0x31}) && body.size() == 4) {
        send(Sender::viscount, body[1] << 14 | body[2] << 7 | body[3]);
    } else if (opens({0x35}) && body.size() == 3) {
        send(Sender::ahlborn, body[1] << 7 | body[2]);
    } else if (body.size() >= 8 && opens({0x41, body[1], 0x30, 0x12, 0x01})) {
        if (body.size() > 135 || std::accumulate(body.begin() + 4, body.end(), 0) % 128 != 0)
            return false;
        for (std::size_t at = 6; at + 1 < body.size(); ++at)
            send(Sender::rodgers, body[1] * 256 + body[5] + static_cast<int>(at) - 6, body[at], at == 6);
    }
    return true;
}

/// The same for any whole message. Of the other system messages only a reset is passed on.
template <class Use>
bool readMessage(std::span<const std::uint8_t> bytes, Use use) {
    if (!bytes.empty() && bytes[0] == MidiMessage::exclusive)
        return readSysEx(bytes, use);
    const auto dataByte = [&](std::size_t index) {
        return static_cast<std::uint8_t>(index < bytes.size() ? bytes[index] & 127 : 0);
    };
    if (!bytes.empty() &&
        (bytes[0] == MidiMessage::systemReset || (bytes.size() >= 2 && bytes[0] >= 0x80 && bytes[0] < 0xf0)))
        use(MidiMessage{bytes[0], dataByte(1), dataByte(2)});
    return true;
}

/// The bytes of the messages that say this. Nothing for a display.
std::vector<std::vector<std::uint8_t>> writeSignal(Signal signal);

} // namespace pallet
