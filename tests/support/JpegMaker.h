#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pallet::test {

/// A square whose upper half is of a grey, RGB or CMYK `colour`, and whose lower half has all zeros.
std::string jpegFile(int side, const std::vector<std::uint8_t>& colour, bool progressive);

} // namespace pallet::test
