#pragma once

#include "console/midi/Binding.h"
#include "organ/Organ.h"
#include "panel/Picture.h"

namespace pallet {

/// In a panel's own pixels, from its top left.
struct Area {
    int x = 0, y = 0, width = 0, height = 0;

    bool operator==(const Area&) const = default;
};

struct Caption {
    enum class Place : std::uint8_t { start, middle, end };

    std::string text, font; ///< no font is the system's
    Area area;
    int breakWidth = 0; ///< 0 where the picture has its own lettering
    float emPixels = 9;
    std::uint32_t colour = 0; ///< 0xRRGGBB
    Place across = Place::middle, down = Place::middle;
    bool bold = false, italic = false;
};

/// At blanks. A word of one character stays with the next, and a long one is left whole.
std::vector<std::string> breakLines(const std::string& text, int breakWidth,
                                    const std::function<float(const std::string&)>& widthOf);

/// What a label can show that is not part of the console.
struct Command {
    enum class Kind : std::uint8_t { nothing, divisionalBank, fileName };

    Kind kind = Kind::nothing;
    int manual = 0; ///< of a bank
};

constexpr bool isSharpNote(int note) {
    return (0b010101001010 >> note % 12 & 1) != 0;
}

struct PanelKey {
    int note = 0;
    bool sharp = false;
    Area area, mouse;
    int up = none, down = none; ///< pictures
};

/// What an image shows, if it has a picture for each value from 0 to 127.
struct Gauge {
    int enclosure = none;
    int chest = none;  ///< whose pressure it shows instead
    float atRest = 64; ///< under full pressure
};

struct PanelElement {
    enum class Kind : std::uint8_t { wood, image, label, drawstop, piston, enclosure, keyboard };
    static constexpr std::array<std::string_view, 7> kindNames{"wood",   "image",     "label",   "drawstop",
                                                               "piston", "enclosure", "keyboard"};

    Kind kind = Kind::image;
    std::string name;
    Area area;
    /// One; or off and on; or a shoe's, evenly from shut to open. They are tiled over the area from `tileX`
    /// and `tileY`.
    std::vector<int> pictures;
    int tileX = 0, tileY = 0;
    Area mouse;
    int mouseRadius = 0; ///< of a circle in the top left of `mouse`; 0 for all of it
    Caption caption;
    MidiTarget target;
    Command command;
    std::vector<PanelKey> keys; ///< in the order of painting
    Gauge gauge;
    bool idle = false; ///< an image of a control that works nothing here, which is drawn faint

    /// Makes a keyboard as large as its keys.
    void coverKeys();

    [[nodiscard]] bool isButton() const { return kind == Kind::drawstop || kind == Kind::piston; }
    [[nodiscard]] bool isHit(int x, int y) const;
    /// The note under that point, or `none`. A sharp wins over its neighbours.
    [[nodiscard]] int noteAt(int x, int y) const;
};

struct Panel {
    std::string name;
    int width = 0, height = 0;
    std::vector<PanelElement> elements; ///< later ones cover earlier ones, and the earliest takes a click
    std::size_t picturesWanted =
        0; ///< where that is more than `usualPictures`: how many of the first it needs
};

/// A set's own console, as plain data.
struct Panels {
    std::vector<Panel> panels; ///< the main one first
    std::vector<Picture> pictures;
    FileOpener open;
    /// Those after so many are of other layouts, and are decoded only once one of those is shown.
    std::size_t usualPictures = SIZE_MAX;

    /// What the usual pictures take once they are decoded.
    [[nodiscard]] std::uint64_t pictureBytes() const;
    /// Whether the main one has any drawstop, without which it is no place to begin.
    [[nodiscard]] bool opensOnMain() const;
};

} // namespace pallet
