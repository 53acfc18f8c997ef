#pragma once

#include "ui/panels/PictureShelf.h"

namespace pallet::ui {

/// Paints pictures and lettering in a panel's own pixels, which `g` has been scaled to.
class PanelPainter {
public:
    PanelPainter(juce::Graphics& graphics, PictureShelf& pictures);

    /// Returns false if a stand-in had to take the place of a file.
    bool picture(int index, const Area& area, int tileX = 0, int tileY = 0);
    void caption(const Caption& style, const std::string& text);

private:
    /// On whole device pixels, so that neighbours meet without a seam.
    [[nodiscard]] juce::Rectangle<float> snapped(const Area& area) const;

    juce::Graphics& g;
    PictureShelf& shelf;
    float scale;
};

inline juce::Rectangle<int> toRectangle(const Area& area) {
    return {area.x, area.y, area.width, area.height};
}

} // namespace pallet::ui
