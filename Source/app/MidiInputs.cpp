#include "app/MidiInputs.h"

namespace pallet::app {

MidiInputs::MidiInputs(Processor& played) : processor(played) {
    followDevices({});
    startTimerHz(10);
}

juce::StringArray MidiInputs::names() const {
    juce::StringArray all;
    for (const auto& input : open)
        all.add(input->getName());
    return all;
}

void MidiInputs::send(MidiMessage message) {
    if (!incoming.push(1, [&](std::size_t /*index*/) { return message; }))
        processor.panic(); // what was lost may have been a key-up
}

/// Stops that are worked by notes stay as they are, but Set may have been under a thumb.
void MidiInputs::lift(const std::string& input) {
    const auto console = processor.loft.console();
    for (const MidiMessage message : watch.forget(input))
        if (!console->midi.isBound(message))
            send(message);
    console->registration.setSetting(false);
}

void MidiInputs::followDevices(const std::set<std::string>& departed) {
    const auto present = juce::MidiInput::getAvailableDevices();
    for (auto& input : open)
        if (const auto identifier = input->getIdentifier().toStdString();
            departed.contains(identifier) || !present.contains(input->getDeviceInfo())) {
            {
                const std::scoped_lock lock(mutex);
                lift(identifier);
            }
            lastLost = std::exchange(input, nullptr);
        }
    std::erase(open, nullptr);
    for (const auto& device : present)
        if (std::ranges::none_of(
                open, [&](const auto& input) { return input->getIdentifier() == device.identifier; }))
            if (auto input = juce::MidiInput::openDevice(device.identifier, this))
                open.emplace_back(std::move(input))->start();
    if (!open.empty())
        lastLost.reset();
}

void MidiInputs::timerCallback() {
    if (const auto departed = news.takeDepartures(); ++ticks % 5 == 0 || !departed.empty())
        followDevices(departed);
    const std::scoped_lock lock(mutex);
    for (const auto& input : watch.fallenSilent(std::chrono::steady_clock::now()))
        lift(input);
}

void MidiInputs::handleIncomingMidiMessage(juce::MidiInput* source, const juce::MidiMessage& message) {
    const auto* bytes = message.getRawData();
    const auto dataByte = [&](int index) {
        return static_cast<std::uint8_t>(index < message.getRawDataSize() ? bytes[index] & 127 : 0);
    };
    const MidiMessage plain{bytes[0], dataByte(1), dataByte(2)};
    const std::scoped_lock lock(mutex);
    watch.hear(source->getIdentifier().toStdString(), plain, std::chrono::steady_clock::now());
    if (plain.status == MidiMessage::systemReset)
        processor.panic();
    else if (message.getRawDataSize() >= 2 && plain.status < 0xf0)
        send(plain);
}

} // namespace pallet::app
