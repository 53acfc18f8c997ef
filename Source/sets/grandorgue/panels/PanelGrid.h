#pragma once

#include "sets/grandorgue/panels/PanelListing.h"

namespace pallet::definition {

/// The keys that a keyboard draws.
struct DrawnKey {
    int note, shape; ///< the note that it plays, and the one whose shape it has
};
std::vector<DrawnKey> drawnKeys(const Manual& manual, DisplayKeys keys);

/// Where GrandOrgue puts whatever has no stated position, and its wood.
class PanelGrid {
public:
    struct Point {
        int x, y;
    };
    /// Slot 0 is the pedal's, and may be empty.
    struct Slot {
        Point keys{};
        int pistonY = 0, stripY = 0, stripHeight = 0;
        bool filled = false;
    };

    PanelGrid(const Organ& organ, const PanelListing& listing);

    [[nodiscard]] Point drawstop(DisplayKeys keys) const;
    [[nodiscard]] Point piston(DisplayKeys keys) const;
    [[nodiscard]] Point label(DisplayKeys keys) const;
    [[nodiscard]] Point enclosure(int index) const;
    /// Each with the number of its wood, in the order of painting.
    [[nodiscard]] std::vector<std::pair<Area, int>> woods() const;

    const int width, height;
    std::vector<Slot> slots;

private:
    [[nodiscard]] int count(const char* key, int low, int high, int usual) const {
        return panel.number(std::string("Disp") + key, low, high, usual);
    }
    [[nodiscard]] bool flag(const char* key) const { return panel.flag(std::string("Disp") + key); }
    void stackKeyboards(const Organ& organ, const std::vector<const Appearance*>& keyboards);

    const DisplayKeys panel;
    const int columns, rows, extraColumns, extraRows, pistonColumns, pistonRows;
    const int stopWidth, stopHeight, pistonWidth, pistonHeight, shoeWidth, manualHeight;
    const bool paired, staggered, toeRow, stopsUppermost;
    int enclosures = 0, enclosureY = 0, keyboardsTop = 0, extrasTop = 0;
    int centreX = 0, centreWidth = 0, jambY = 0, jambHeight = 0, leftJamb = 0, rightJamb = 0;
};

} // namespace pallet::definition
