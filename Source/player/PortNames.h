#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace pallet {

/// A MIDI port as the system lists it. Two may have one name, but never one ID.
struct MidiPort {
    std::string id, name;
};

/// The ports of one direction that are there now, each with the name by which bindings know it.
class PortNames {
public:
    struct Named {
        MidiPort port;
        std::string device;
        std::uint8_t number = 0; ///< of that device
    };

    /// If the port's name is among `swapped`, the first two that have it change places.
    const Named& add(const MidiPort& port, const std::set<std::string>& swapped);
    void remove(const std::string& id);
    /// Null if it is not there.
    [[nodiscard]] const Named* find(const std::string& id) const;
    [[nodiscard]] const std::vector<Named>& all() const { return ports; }

    /// The names that several ports have.
    [[nodiscard]] std::set<std::string> twins() const;
    /// Has the first two of that name change places, and returns them as they were.
    std::vector<Named> swap(const std::string& portName);

private:
    std::vector<Named> ports;
};

} // namespace pallet
