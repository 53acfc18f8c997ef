#pragma once

#include <cstdint>
#include <set>
#include <string>

namespace pallet {

/// Bindings name a device, and messages carry its number, which holds while the process runs. The empty name
/// is 0. Not for the audio thread.
std::uint8_t deviceNumber(const std::string& name);
std::string deviceName(std::uint8_t number);

/// A name for a port that does not depend on the system's numbers: its own, or with " #2" and so on where
/// that is taken. If the port is among `swapped`, the first two change places.
std::string freeDeviceName(const std::string& port, const std::set<std::string>& taken,
                           const std::set<std::string>& swapped);

} // namespace pallet
