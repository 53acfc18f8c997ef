#include "console/midi/DeviceNames.h"

#include "base/ThreadChecks.h"

#include <algorithm>
#include <vector>

namespace pallet {
namespace {

Mutex deviceMutex;
std::vector<std::string> knownDevices{"", "A MIDI file"}; // MidiMessage::fromHost and fromSong

} // namespace

std::uint8_t deviceNumber(const std::string& name) {
    const std::scoped_lock lock(deviceMutex);
    const auto index = std::ranges::find(knownDevices, name) - knownDevices.begin();
    if (index == std::ssize(knownDevices) && index < UINT8_MAX) // any further ones share the last number
        knownDevices.push_back(name);
    return static_cast<std::uint8_t>(index);
}

std::string deviceName(std::uint8_t number) {
    const std::scoped_lock lock(deviceMutex);
    return number < knownDevices.size() ? knownDevices[number] : "";
}

std::string freeDeviceName(const std::string& port, const std::set<std::string>& taken,
                           const std::set<std::string>& swapped) {
    for (int place = 1;; ++place) {
        const int number = place <= 2 && swapped.contains(port) ? 3 - place : place;
        if (auto name = number == 1 ? port : port + " #" + std::to_string(number); !taken.contains(name))
            return name;
    }
}

} // namespace pallet
