#include "app/MidiOutputs.h"

#include "console/midi/DeviceNames.h"

namespace pallet::app {
namespace {

double secondsNow() {
    return juce::Time::getMillisecondCounterHiRes() / 1000;
}

} // namespace

MidiOutputs::~MidiOutputs() {
    lamps.darken();
    for (const double end = secondsNow() + 2; !lamps.idle() && secondsNow() < end; juce::Thread::sleep(5))
        sendDue();
}

void MidiOutputs::closeAll() {
    ports.clear();
}

void MidiOutputs::followDevices(const std::set<std::string>& departed, const std::set<std::string>& swapped) {
    const auto present = juce::MidiOutput::getAvailableDevices();
    std::erase_if(ports, [&](const auto& port) {
        return departed.contains(port.second.info.identifier.toStdString()) ||
               !present.contains(port.second.info);
    });
    std::set<std::string> taken;
    for (const auto& [name, port] : ports)
        taken.insert(name);
    for (const auto& device : present)
        if (std::ranges::none_of(ports, [&](const auto& port) { return port.second.info == device; })) {
            const auto& name = *taken.insert(freeDeviceName(device.name.toStdString(), taken, swapped)).first;
            ports[name].info = device;
            const std::scoped_lock lock(mutex);
            lamps.forget(name);
        }
}

bool MidiOutputs::takeEcho(const std::string& device, std::span<const std::uint8_t> bytes) {
    const std::scoped_lock lock(mutex);
    return lamps.takeEcho(device, bytes, secondsNow());
}

void MidiOutputs::sendDue() {
    std::unique_lock lock(mutex);
    const auto due = lamps.takeDue(secondsNow());
    lock.unlock();
    for (const auto& [device, bytes] : due)
        for (auto& [name, port] : ports) {
            if (!device.empty() && device != name)
                continue;
            if (!port.output)
                port.output = juce::MidiOutput::openDevice(port.info.identifier);
            if (port.output)
                port.output->sendMessageNow(juce::MidiMessage(bytes.data(), countOf(bytes)));
        }
}

void MidiOutputs::timerCallback() {
    const auto console = processor.loft.console();
    {
        const std::scoped_lock lock(mutex);
        if (std::exchange(shown, console).lock() != console)
            lamps.darken();
        lamps.follow(*console);
    }
    sendDue();
}

} // namespace pallet::app
