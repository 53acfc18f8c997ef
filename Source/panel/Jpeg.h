#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace pallet {

/// Width and height, if `start` holds the whole header of a JPEG.
std::optional<std::pair<int, int>> measureJpeg(std::string_view start);

/// Red, green, blue and alpha for each pixel, or nothing for a damaged file.
std::vector<std::uint8_t> decodeJpeg(std::string_view file);

} // namespace pallet
