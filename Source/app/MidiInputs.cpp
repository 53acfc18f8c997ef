#include "app/MidiInputs.h"

#include "console/midi/DeviceNames.h"

namespace pallet::app {

MidiInputs::MidiInputs(Processor& played)
    : processor(played), outputs(played), swapped(played.loft.files.preferences().swappedDevices) {
    followDevices({});
    startTimerHz(10);
}

juce::StringArray MidiInputs::names() const {
    juce::StringArray all;
    for (const auto& input : open)
        all.add(juce::String::fromUTF8(deviceOf.at(input.get()).c_str()));
    return all;
}

void MidiInputs::send(MidiMessage message) {
    if (!incoming.push(1, [&](std::size_t /*index*/) { return message; }))
        processor.panic(); // what was lost may have been a key-up
}

/// Stops that are worked by notes stay as they are, but Set may have been under a thumb.
void MidiInputs::lift(const std::string& input) {
    const auto console = processor.loft.console();
    for (const MidiMessage message : watch.forget(deviceNumber(input), console->midi))
        if (!console->midi.isBound(message))
            send(message);
    console->registration.setSetting(false);
}

void MidiInputs::followDevices(const std::set<std::string>& departed) {
    const auto present = juce::MidiInput::getAvailableDevices();
    for (auto& input : open)
        if (departed.contains(input->getIdentifier().toStdString()) ||
            !present.contains(input->getDeviceInfo())) {
            {
                const std::scoped_lock lock(mutex);
                lift(deviceOf.extract(input.get()).mapped());
            }
            lastLost = std::exchange(input, nullptr);
        }
    std::erase(open, nullptr);
    for (const auto& device : present) {
        const bool isOpen = std::ranges::any_of(
            open, [&](const auto& input) { return input->getIdentifier() == device.identifier; });
        auto input = isOpen ? nullptr : juce::MidiInput::openDevice(device.identifier, this);
        if (!input)
            continue;
        std::unique_lock lock(mutex);
        std::set<std::string> taken;
        for (const auto& [other, name] : deviceOf)
            taken.insert(name);
        deviceOf[input.get()] = freeDeviceName(device.name.toStdString(), taken, swapped);
        lock.unlock();
        open.emplace_back(std::move(input))->start();
    }
    if (!open.empty())
        lastLost.reset();
    outputs.followDevices(departed, swapped);
}

std::set<std::string> MidiInputs::twins() const {
    std::set<std::string> seen, twice;
    for (const auto& input : open)
        if (const auto port = input->getName().toStdString(); !seen.insert(port).second)
            twice.insert(port);
    return twice;
}

void MidiInputs::swapTwins() {
    for (const auto& port : twins()) {
        if (swapped.erase(port) == 0)
            swapped.insert(port);
        const std::scoped_lock lock(mutex);
        const std::array pair{port, port + " #2"};
        for (auto& [input, name] : deviceOf)
            if (name == pair[0] || name == pair[1]) {
                lift(name);
                name = pair[name == pair[0] ? 1 : 0];
            }
    }
    outputs.closeAll();
    processor.loft.files.changePreferences(
        [&](Preferences& preferences) { preferences.swappedDevices = swapped; });
}

void MidiInputs::timerCallback() {
    if (const auto departed = news.takeDepartures(); ++ticks % 5 == 0 || !departed.empty())
        followDevices(departed);
    const std::scoped_lock lock(mutex);
    for (const auto device : watch.fallenSilent(juce::Time::getMillisecondCounterHiRes() / 1000))
        lift(deviceName(device));
}

void MidiInputs::handleIncomingMidiMessage(juce::MidiInput* source, const juce::MidiMessage& message) {
    const std::span bytes(message.getRawData(), static_cast<std::size_t>(message.getRawDataSize()));
    const std::scoped_lock lock(mutex);
    const auto device = deviceOf.find(source);
    if (device == deviceOf.end() || outputs.takeEcho(device->second, bytes))
        return;
    const double now = juce::Time::getMillisecondCounterHiRes() / 1000;
    if (bytes[0] >= MidiMessage::exclusive)
        watch.hear({.status = bytes[0], .device = deviceNumber(device->second)}, now);
    const bool whole = readMessage(bytes, [&](MidiMessage read) {
        read.device = deviceNumber(device->second);
        watch.hear(read, now);
        read.status == MidiMessage::systemReset ? processor.panic() : send(read);
    });
    if (!whole)
        processor.noteBrokenSysEx();
}

void MidiInputs::handlePartialSysexMessage(juce::MidiInput* /*source*/, const juce::uint8* /*bytes*/,
                                           int count, double /*time*/) {
    if (constexpr int longestBytes = 1 << 16; count > longestBytes)
        processor.noteBrokenSysEx();
}

} // namespace pallet::app
