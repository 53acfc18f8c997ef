#include "player/MidiPorts.h"

namespace pallet {

MidiPorts::MidiPorts(const Loft& played, SoundChain& sound, const UserFiles& userFiles, Notices& sink)
    : loft(played), chain(sound), files(userFiles), notices(sink),
      swapped(files.preferences().swappedDevices) {}

void MidiPorts::send(MidiMessage message) {
    mutex.assertHeld();
    if (!incoming.push(1, [&](std::size_t /*index*/) { return message; }))
        chain.panic(); // what was lost may have been a key-up
}

/// Stops that are worked by notes stay as they are, but Set may have been under a thumb.
void MidiPorts::lift(std::uint8_t device, Console& console) {
    for (const MidiMessage message : watch.forget(device, console.midi))
        if (!console.midi.isBound(message))
            send(message);
    console.registration.setSetting(false);
}

void MidiPorts::addInput(const MidiPort& port) {
    const std::scoped_lock lock(mutex);
    inputs.add(port, swapped);
}

void MidiPorts::removeInput(const std::string& id) {
    const auto console = loft.console();
    const std::scoped_lock lock(mutex);
    if (const auto* input = inputs.find(id))
        lift(input->number, *console);
    inputs.remove(id);
}

void MidiPorts::receive(const std::string& id, std::span<const std::uint8_t> bytes, double nowSeconds) {
    const std::scoped_lock lock(mutex);
    const auto* input = inputs.find(id);
    if (input == nullptr || bytes.empty() || lamps.takeEcho(input->device, bytes, nowSeconds))
        return;
    if (bytes[0] >= MidiMessage::exclusive)
        watch.hear({.status = bytes[0], .device = input->number}, nowSeconds);
    const bool whole = readMessage(bytes, [&](MidiMessage message) {
        message.device = input->number;
        watch.hear(message, nowSeconds);
        message.status == MidiMessage::systemReset ? chain.panic() : send(message);
    });
    if (!whole)
        notices.add(brokenSysExNotice);
}

void MidiPorts::receivePart(std::size_t bytesSoFar) {
    if (constexpr std::size_t longestBytes = 1 << 16; bytesSoFar > longestBytes)
        notices.add(brokenSysExNotice);
}

void MidiPorts::tick(double nowSeconds) {
    const auto console = loft.console();
    const std::scoped_lock lock(mutex);
    for (const std::uint8_t device : watch.fallenSilent(nowSeconds))
        lift(device, *console);
}

void MidiPorts::addOutput(const MidiPort& port) {
    const std::scoped_lock lock(mutex);
    lamps.forget(outputs.add(port, swapped).device);
}

void MidiPorts::removeOutput(const std::string& id) {
    const std::scoped_lock lock(mutex);
    outputs.remove(id);
}

std::vector<MidiPorts::Outgoing> MidiPorts::takeDue(double nowSeconds) {
    const auto console = loft.console();
    const std::scoped_lock lock(mutex);
    if (lit.lock() != console)
        lamps.darken();
    lit = console;
    if (!dark)
        lamps.follow(*console);
    std::vector<Outgoing> due;
    for (const auto& [device, bytes] : lamps.takeDue(nowSeconds))
        for (const PortNames::Named& output : outputs.all())
            if (device.empty() || device == output.device)
                due.push_back({output.port.id, bytes});
    return due;
}

void MidiPorts::darken() {
    const std::scoped_lock lock(mutex);
    lamps.darken();
    dark = true;
}

bool MidiPorts::allSent() const {
    const std::scoped_lock lock(mutex);
    return lamps.idle();
}

std::vector<std::string> MidiPorts::namesOf(const PortNames& ports) const {
    const std::scoped_lock lock(mutex);
    std::vector<std::string> names;
    for (const PortNames::Named& port : ports.all())
        names.push_back(port.device);
    return names;
}

bool MidiPorts::hasTwins() const {
    const std::scoped_lock lock(mutex);
    return !inputs.twins().empty();
}

void MidiPorts::swapTwins() {
    const auto console = loft.console();
    const std::scoped_lock lock(mutex);
    for (const std::string& name : inputs.twins()) {
        const bool swaps = swapped.erase(name) == 0;
        if (swaps)
            swapped.insert(name);
        files.changePreferences([name, swaps](Preferences& preferences) {
            swaps ? void(preferences.swappedDevices.insert(name))
                  : void(preferences.swappedDevices.erase(name));
        });
        for (const PortNames::Named& was : inputs.swap(name))
            lift(was.number, *console);
        for (const PortNames::Named& was : outputs.swap(name))
            lamps.forget(outputs.find(was.port.id)->device);
    }
}

} // namespace pallet
