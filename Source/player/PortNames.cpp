#include "player/PortNames.h"

#include "console/midi/DeviceNames.h"

#include <algorithm>

namespace pallet {

const PortNames::Named& PortNames::add(const MidiPort& port, const std::set<std::string>& swapped) {
    std::set<std::string> taken;
    for (const Named& other : ports)
        taken.insert(other.device);
    const std::string device = freeDeviceName(port.name, taken, swapped);
    ports.push_back({port, device, deviceNumber(device)});
    return ports.back();
}

void PortNames::remove(const std::string& id) {
    std::erase_if(ports, [&](const Named& each) { return each.port.id == id; });
}

const PortNames::Named* PortNames::find(const std::string& id) const {
    const auto found = std::ranges::find_if(ports, [&](const Named& each) { return each.port.id == id; });
    return found != ports.end() ? &*found : nullptr;
}

std::set<std::string> PortNames::twins() const {
    std::set<std::string> seen, twice;
    for (const Named& each : ports)
        if (!seen.insert(each.port.name).second)
            twice.insert(each.port.name);
    return twice;
}

std::vector<PortNames::Named> PortNames::swap(const std::string& portName) {
    const std::string first = freeDeviceName(portName, {}, {}),
                      second = freeDeviceName(portName, {first}, {});
    std::vector<Named> before;
    for (Named& each : ports)
        if (each.device == first || each.device == second) {
            before.push_back(each);
            each.device = each.device == first ? second : first;
            each.number = deviceNumber(each.device);
        }
    return before;
}

} // namespace pallet
