#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace pallet {

/// Only to know an organ as GrandOrgue's recordings name it.
std::array<std::uint8_t, 20> sha1(std::string_view bytes);

} // namespace pallet
