#include "sets/grandorgue/panels/PanelGrid.h"

namespace pallet::definition {
namespace {

constexpr int trimHeight = 8, firstExtraRow = 100, upperToeRow = 99;

int screenSize(DisplayKeys keys, const std::string& key, const std::array<int, 4>& named) {
    constexpr std::array<std::string_view, 4> names{"small", "medium", "medium large", "large"};
    const auto name = std::ranges::find(names, lowerAscii(keys.text(key)));
    return name != names.end() ? named[name - names.begin()] : keys.number(key, 20, 32'000, named[1]);
}

} // namespace

std::vector<DrawnKey> drawnKeys(const Manual& manual, DisplayKeys keys) {
    std::vector<DrawnKey> drawn(keys.number("DisplayKeys", 0, manual.playableKeys, manual.playableKeys));
    const int first = keys.number("DisplayFirstNote", 0, midiNotes - 1, manual.firstPlayableNote);
    for (int index = 0; index < countOf(drawn); ++index) {
        const int usual = std::min(first + index, midiNotes - 1);
        const std::string key = numbered("DisplayKey", index + 1);
        drawn[index] = {keys.number(key, 0, midiNotes - 1, usual),
                        keys.number(key + "Note", 0, midiNotes - 1, usual)};
    }
    return drawn;
}

PanelGrid::PanelGrid(const Organ& organ, const PanelListing& listing)
    : width(screenSize(listing.keys, "DispScreenSizeHoriz", {800, 1007, 1263, 1583})),
      height(screenSize(listing.keys, "DispScreenSizeVert", {500, 663, 855, 1095})), panel(listing.keys),
      columns(count("DrawstopCols", 2, 12, 2)), rows(count("DrawstopRows", 1, 20, 1)),
      extraColumns(count("ExtraDrawstopCols", 0, 40, 0)), extraRows(count("ExtraDrawstopRows", 0, 99, 0)),
      pistonColumns(count("ButtonCols", 1, 32, 1)), pistonRows(count("ExtraButtonRows", 0, 99, 0)),
      stopWidth(count("DrawstopWidth", 1, 150, 78)), stopHeight(count("DrawstopHeight", 1, 150, 69)),
      pistonWidth(count("PistonWidth", 1, 150, 44)), pistonHeight(count("PistonHeight", 1, 150, 40)),
      shoeWidth(count("EnclosureWidth", 1, 150, 52)), manualHeight(count("ManualHeight", 1, 500, 32)),
      paired(flag("PairDrawstopCols")), staggered(flag("DrawstopColsOffset")),
      toeRow(flag("ExtraPedalButtonRow")), stopsUppermost(flag("ExtraDrawstopRowsAboveExtraButtonRows")) {
    std::vector<const Appearance*> keyboards(panel.flag("HasPedals") ? 0 : 1);
    for (const Appearance& appearance : listing.appearances) {
        enclosures += appearance.kind == PanelElement::Kind::enclosure ? 1 : 0;
        if (appearance.kind == PanelElement::Kind::keyboard)
            keyboards.push_back(&appearance);
    }
    keyboards.resize(std::max<std::size_t>(keyboards.size(), 1));
    centreWidth = std::max(extraColumns * stopWidth, pistonColumns * pistonWidth);
    stackKeyboards(organ, keyboards);
    extrasTop = keyboardsTop - extraRows * stopHeight - pistonRows * pistonHeight;

    const int jambWidth = columns * stopWidth / 2 + (paired ? columns / 4 * (stopWidth / 4) - 8 : 0);
    jambHeight = (rows + 1) * stopHeight;
    jambY = (height - jambHeight - (staggered ? stopHeight / 2 : 0)) / 2;
    centreWidth += std::max(0, width - centreWidth - 2 * jambWidth) / 3;
    centreX = (width - centreWidth) >> 1;
    leftJamb = ((centreX - jambWidth) >> 1) + (paired ? 5 : 0);
    rightJamb = leftJamb + centreX + centreWidth + (paired ? 5 : 0);
}

/// From the floor upwards.
void PanelGrid::stackKeyboards(const Organ& organ, const std::vector<const Appearance*>& keyboards) {
    const int pedalHeight = count("PedalHeight", 1, 500, 40);
    const bool pistonsAbove = flag("ButtonsAboveManuals");
    int y = height - pedalHeight;
    for (const Appearance* keyboard : keyboards) {
        const bool pedal = slots.empty();
        Slot& slot = slots.emplace_back(Slot{.filled = keyboard != nullptr});
        if (pedal && slot.filled) {
            slot = {{0, y}, y - pedalHeight - (toeRow ? pistonHeight : 0), y, pedalHeight, true};
            y = slot.pistonY;
            centreWidth = std::max(centreWidth, enclosures * shoeWidth);
        }
        if (pedal && (slot.filled || enclosures > 0)) {
            enclosureY = y - 12 - count("EnclosureHeight", 1, 150, 63);
            y = enclosureY - 12;
        }
        if (!pedal) {
            const int below = slots.size() == 2 && flag("TrimBelowManuals") ? trimHeight : 0;
            const int above = slots.size() == keyboards.size() && flag("TrimAboveManuals") ? trimHeight : 0;
            slot.stripHeight = below + manualHeight + above;
            slot.keys.y = y - (pistonsAbove ? 0 : pistonHeight) - below - manualHeight;
            slot.pistonY = y - pistonHeight - (pistonsAbove ? slot.stripHeight : 0);
            slot.stripY = y -= pistonHeight + slot.stripHeight;
        }
        if (!slot.filled)
            continue;
        int places = 0;
        bool afterNatural = false;
        for (const DrawnKey& key : drawnKeys(organ.manuals[keyboard->target.index], keyboard->keys)) {
            const bool natural = !isSharpNote(key.shape);
            places += pedal ? (natural && afterNatural ? 2 : 1) : natural ? 1 : 0;
            afterNatural = natural;
        }
        const int keysWidth =
            1 + places * (pedal ? count("PedalKeyWidth", 1, 500, 7) : count("ManualKeyWidth", 1, 500, 12));
        slot.keys.x = (width - keysWidth) / 2 + 1;
        centreWidth = std::max(centreWidth, keysWidth + 16);
    }
    keyboardsTop = y;
}

PanelGrid::Point PanelGrid::drawstop(DisplayKeys keys) const {
    const int row = keys.number("DispDrawstopRow", 1, firstExtraRow + 99, 1),
              column = keys.number("DispDrawstopCol", 1, 40, 1);
    if (row >= firstExtraRow)
        return {(width - extraColumns * stopWidth) / 2 + (column - 1) * stopWidth + 6,
                extrasTop + (row - firstExtraRow) * stopHeight + 2 +
                    (stopsUppermost ? 0 : pistonRows * pistonHeight)};
    const int half = columns / 2;
    const bool left = column <= half, oddFromOutside = (left ? column : columns - column + 1) % 2 != 0;
    return {(left ? leftJamb : rightJamb - half * stopWidth) + (column - 1) * stopWidth + 6 +
                (paired ? (column - 1) % half / 2 * (stopWidth / 4) : 0),
            jambY + (row - 1) * stopHeight + 32 +
                (staggered && oddFromOutside != flag("DrawstopOuterColOffsetUp") ? stopHeight / 2 : 0)};
}

PanelGrid::Point PanelGrid::piston(DisplayKeys keys) const {
    const int row = keys.number("DispButtonRow", 0, firstExtraRow + 99, 1);
    const int x = (width - pistonColumns * pistonWidth) / 2 +
                  (keys.number("DispButtonCol", 1, 32, 1) - 1) * pistonWidth + 6 -
                  (keys.flag("DispKeyLabelOnLeft", true) ? 0 : 13);
    if (row >= firstExtraRow)
        return {x, extrasTop + (row - firstExtraRow) * pistonHeight + 5 +
                       (stopsUppermost ? extraRows * stopHeight : 0)};
    if (row == upperToeRow)
        return {x - (flag("ExtraPedalButtonRowOffset") ? pistonWidth / 2 + 2 : 0), slots[0].pistonY + 5};
    if (row >= countOf(slots))
        return {x,
                keyboardsTop - (row + 1 - countOf(slots)) * (manualHeight + pistonHeight) + manualHeight + 5};
    return {x, slots[row].pistonY + 5 + (row == 0 && toeRow ? pistonHeight : 0)};
}

PanelGrid::Point PanelGrid::label(DisplayKeys keys) const {
    constexpr int columnWidth = 78; // whatever the drawstops' own
    Point point{keys.number("DispXpos", 0, width, 0), keys.number("DispYpos", 0, height, 0)};
    if (const int column = keys.number("DispDrawstopCol", 1, columns, 1) - 1;
        !keys.flag("FreeXPlacement", true))
        point.x = (column < columns / 2 ? leftJamb : rightJamb - columnWidth * (columns / 2)) +
                  columnWidth * column + 1 + (keys.flag("DispSpanDrawstopColToRight") ? columnWidth / 2 : 0);
    if (!keys.flag("FreeYPlacement", true))
        point.y = jambY + (keys.flag("DispAtTopOfDrawstopCol") ? 1 : jambHeight - 31);
    return point;
}

PanelGrid::Point PanelGrid::enclosure(int index) const {
    return {(width - enclosures * shoeWidth + 6) / 2 + index * shoeWidth, enclosureY};
}

std::vector<std::pair<Area, int>> PanelGrid::woods() const {
    std::vector<std::pair<Area, int>> boards;
    const auto add = [&](const std::string& wood, Area area) {
        if (area.width > 0 && area.height > 0)
            boards.emplace_back(area, panel.number("Disp" + wood + "BackgroundImageNum", 1, 64, 1));
    };
    add("Drawstop", {0, 0, centreX, height});
    add("Drawstop", {centreX + centreWidth, 0, width - centreX - centreWidth, height});
    add("Console", {centreX, 0, centreWidth, height});
    for (int pair = 0; paired && pair < columns / 4; ++pair)
        for (const int jamb : {leftJamb, rightJamb})
            add("DrawstopInset",
                {jamb - 5 + pair * (2 * stopWidth + 18), jambY, 2 * stopWidth + 10, jambHeight});
    add("KeyVert",
        {centreX, extrasTop - trimHeight, centreWidth, flag("TrimAboveExtraRows") ? trimHeight : 0});
    add("KeyHoriz", {centreX, extrasTop, centreWidth, keyboardsTop - extrasTop});
    for (const Slot& slot : slots)
        if (slot.filled) {
            add("KeyVert", {centreX, slot.stripY, centreWidth, slot.stripHeight});
            add("KeyHoriz", {centreX, slot.pistonY, centreWidth,
                             (&slot == slots.data() && toeRow ? 2 : 1) * pistonHeight});
        }
    return boards;
}

} // namespace pallet::definition
