#pragma once

#include "base/Error.h"
#include "panel/Panel.h"

#include <map>

namespace pallet {

/// Lists each picture of a set's panels once. It reads only their headers.
class PictureIndex {
public:
    PictureIndex(Panels& filled, Warnings& sink) : panels(filled), warnings(sink) {}

    int add(const StockPicture& stock) { return add({}, {}, stock); }
    /// A file that cannot be used gets a warning, and the stand-in takes its place.
    int add(const std::string& file, const std::string& mask, const StockPicture& standIn);

    const Picture& operator[](int index) const { return panels.pictures[index]; }

private:
    Panels& panels;
    Warnings& warnings;
    std::map<std::tuple<std::string, std::string, StockPicture>, int> known;
    std::uint64_t decodedBytes = 0;
};

} // namespace pallet
