#pragma once

#include "panel/PictureIndex.h"
#include "sets/grandorgue/panels/PanelGrid.h"

namespace pallet::definition {

/// Finds the pictures that a section's keys name.
class PictureFinder {
public:
    PictureFinder(const Context& shared, Panels& panels, Warnings& warnings)
        : index(panels, warnings), context(shared) {}

    /// The stand-in itself, if no file is named.
    int picture(const std::string& written, const std::string& mask, const StockPicture& standIn);

    /// A keyboard's keys, from `pen` rightwards.
    std::vector<PanelKey> keyboard(const Manual& manual, DisplayKeys keys, PanelGrid::Point pen, bool pedal);

    PictureIndex index;

private:
    const std::string& resolved(const std::string& written);

    const Context& context;
    std::map<std::string, std::string> files;
};

/// The part of `whole` that `stem`Left, Top, Width and Height give. Each absent side is so far inside.
Area partOf(const Area& whole, DisplayKeys keys, const std::string& stem, int left = 0, int top = 0,
            int bottom = 0);

} // namespace pallet::definition
