#include "console/midi/Binding.h"

#include "base/Text.h"

namespace pallet {

std::string describeSender(Sender sender, int channel, int number) {
    return senderNames[static_cast<std::size_t>(sender)] + std::string(" ") +
           (sender == Sender::note ? noteName(number & 127)
                                   : std::to_string(number + (sender == Sender::program ? 1 : 0))) +
           (sender > Sender::nrpn || channel == MidiBinding::anyChannel
                ? ""
                : " on channel " + std::to_string(channel + 1));
}

std::string MidiBinding::description() const {
    const bool isKeyboard = rule >= Rule::keys && rule <= Rule::shortOctave;
    const std::string what =
        isKeyboard ? noteName(first) + " to " + noteName(last) +
                         (channel == anyChannel ? "" : " on channel " + std::to_string(channel + 1)) +
                         (shift == 0 ? "" : ", shifted by " + std::to_string(shift))
                   : describeSender(sender, channel, number) + " (" +
                         ruleNames[static_cast<std::size_t>(rule)] + ")";
    return device.empty() ? what : device + ": " + what;
}

} // namespace pallet
