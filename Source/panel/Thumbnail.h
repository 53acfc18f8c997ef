#pragma once

#include "panel/Panel.h"

namespace pallet {

/// A small picture of a set's console.
struct Thumbnail {
    static constexpr int mostWidth = 240, mostHeight = 150;

    int width = 0, height = 0;
    std::vector<std::uint8_t> rgb; ///< row by row

    bool operator==(const Thumbnail&) const = default;
};

/// Of the main panel, without its lettering; empty if there is none. A picture that cannot be decoded gets a
/// plain stand-in.
Thumbnail thumbnailOf(const Panels& panels);

} // namespace pallet
