#include "app/MidiDevices.h"

#include "base/Ticker.h"

namespace pallet::app {
namespace {

MidiPort portOf(const juce::MidiDeviceInfo& info) {
    return {info.identifier.toStdString(), info.name.toStdString()};
}

} // namespace

MidiDevices::MidiDevices(MidiPorts& served) : ports(served) {
    timerCallback();
    startTimer(10);
}

MidiDevices::~MidiDevices() {
    ports.darken();
    for (const double end = steadySeconds() + 2; !ports.allSent() && steadySeconds() < end;
         juce::Thread::sleep(5))
        sendDue();
}

void MidiDevices::followInputs(const std::set<std::string>& departed) {
    const auto present = juce::MidiInput::getAvailableDevices();
    for (auto& input : inputs)
        if (const auto id = input->getIdentifier().toStdString();
            departed.contains(id) || !present.contains(input->getDeviceInfo())) {
            ports.removeInput(id);
            lastLost = std::move(input); // not stopped, or JUCE would end the thread that its successor needs
        }
    std::erase(inputs, nullptr);
    for (const auto& info : present) {
        const bool isOpen = std::ranges::any_of(
            inputs, [&](const auto& input) { return input->getIdentifier() == info.identifier; });
        if (auto input = isOpen ? nullptr : juce::MidiInput::openDevice(info.identifier, this)) {
            ports.addInput(portOf(info));
            inputs.emplace_back(std::move(input))->start();
        }
    }
    if (!inputs.empty())
        lastLost.reset();
}

void MidiDevices::followOutputs(const std::set<std::string>& departed) {
    const auto present = juce::MidiOutput::getAvailableDevices();
    std::erase_if(outputs, [&](const auto& output) {
        const bool gone = departed.contains(output.first) || !present.contains(output.second.info);
        if (gone)
            ports.removeOutput(output.first);
        return gone;
    });
    for (const auto& info : present)
        if (const MidiPort port = portOf(info); outputs.try_emplace(port.id, Output{info}).second)
            ports.addOutput(port);
}

void MidiDevices::sendDue() {
    for (const auto& [id, bytes] : ports.takeDue(steadySeconds())) {
        Output& output = outputs.at(id);
        if (!output.device)
            output.device = juce::MidiOutput::openDevice(output.info.identifier);
        if (output.device)
            output.device->sendMessageNow(juce::MidiMessage(bytes.data(), countOf(bytes)));
    }
}

void MidiDevices::timerCallback() {
    if (const auto departed = news.takeDepartures();
        steadySeconds() >= nextLookSeconds || !departed.empty()) {
        followInputs(departed);
        followOutputs(departed);
        nextLookSeconds = steadySeconds() + 0.5;
    }
    sendDue();
}

void MidiDevices::handleIncomingMidiMessage(juce::MidiInput* source, const juce::MidiMessage& message) {
    ports.receive(source->getIdentifier().toStdString(),
                  {message.getRawData(), static_cast<std::size_t>(message.getRawDataSize())},
                  steadySeconds());
}

void MidiDevices::handlePartialSysexMessage(juce::MidiInput* /*source*/, const juce::uint8* /*bytes*/,
                                            int count, double /*time*/) {
    ports.receivePart(static_cast<std::size_t>(count));
}

} // namespace pallet::app
