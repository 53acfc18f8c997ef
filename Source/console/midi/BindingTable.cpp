#include "console/midi/BindingTable.h"

#include "console/midi/DeviceNames.h"

namespace pallet {
namespace {

std::uint64_t signalKey(Sender sender, int channel, int number) {
    return static_cast<std::uint64_t>(number) << 8 | static_cast<unsigned>(sender) << 4 |
           static_cast<unsigned>(channel);
}

} // namespace

BindingTable::BindingTable(const BindingsByTarget& bindings) {
    for (const auto& [target, own] : bindings)
        for (const MidiBinding& each : own) {
            const Entry entry{target,          each.rule,   deviceNumber(each.device),
                              each.channel,    each.low,    each.high,
                              each.first,      each.last,   each.shift,
                              each.debounceMs, each.latches};
            if (target.kind == MidiTarget::Kind::keyboard)
                keyboards.push_back(entry);
            for (int channel = 0; channel < midiChannels && target.kind != MidiTarget::Kind::keyboard;
                 ++channel)
                if (each.sender > Sender::nrpn
                        ? channel == 0
                        : each.channel == channel || each.channel == MidiBinding::anyChannel)
                    entries[signalKey(each.sender, channel, each.number)].push_back(entry);
        }
}

std::span<const BindingTable::Entry> BindingTable::find(Signal signal) const {
    const auto found = entries.find(signalKey(signal.sender, signal.channel, signal.number));
    return found != entries.end() ? std::span<const Entry>(found->second) : std::span<const Entry>();
}

} // namespace pallet
