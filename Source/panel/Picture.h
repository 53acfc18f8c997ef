#pragma once

#include "base/Bytes.h"

#include <functional>
#include <vector>

namespace pallet {

/// One of the pictures that Pallet draws itself.
struct StockPicture {
    enum class Kind : std::uint8_t { nothing, wood, drawstop, piston, label, shoe, manualKey, pedalKey };
    static constexpr int shoeFrames = 16;

    Kind kind = Kind::nothing;
    int style = 1;
    int state = 0; ///< 1 for on or down; a shoe's frame, from shut
    bool sharp = false, inverted = false, wooden = false;

    /// Width and height.
    [[nodiscard]] std::pair<int, int> size() const;
    auto operator<=>(const StockPicture&) const = default;
};

/// A set's picture file, with what stands in until it is loaded or if it cannot be; or that stand-in alone.
struct Picture {
    std::string file, mask;
    StockPicture stock;
    int width = 0, height = 0;
    bool meant = true; ///< false where the file could not be used
};

using FileOpener = std::function<std::unique_ptr<ByteSource>(const std::string& file)>;

/// Width and height, from the header of a PNG, JPEG, BMP or GIF. Throws an Error for any other file, and for
/// a picture past the limits.
std::pair<int, int> measurePicture(ByteSource& bytes, const std::string& name);

/// Red, green, blue and alpha for each pixel, row by row, and clear where the mask is white. Throws an Error.
std::vector<std::uint8_t> decodePicture(const Picture& picture, const FileOpener& open);

} // namespace pallet
