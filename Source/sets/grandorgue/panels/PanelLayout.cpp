#include "sets/grandorgue/panels/PanelLayout.h"

#include "base/Limits.h"
#include "sets/grandorgue/panels/DisplayNames.h"
#include "sets/grandorgue/panels/PictureFinder.h"

namespace pallet::definition {
namespace {

using Stock = StockPicture::Kind;

class PanelDresser {
public:
    PanelDresser(const Organ& described, const PanelListing& listed, PictureFinder& pictures)
        : organ(described), listing(listed), pictureFinder(pictures), grid(organ, listing),
          nextSlot(grid.slots[0].filled ? 0 : 1) {}

    /// It stops when `partsLeft` has run out.
    Panel dress(std::int64_t& partsLeft) {
        Panel panel{listing.name, grid.width, grid.height};
        for (const auto& [area, wood] : grid.woods())
            panel.elements.push_back(
                {PanelElement::Kind::wood, {}, area, {pictureFinder.index.add({Stock::wood, wood})}});
        for (const Appearance& appearance : listing.appearances) {
            if (partsLeft <= 0)
                break;
            element = {.kind = appearance.kind,
                       .name = appearance.name,
                       .target = appearance.target,
                       .command = appearance.command};
            keys = appearance.keys;
            if (element.isButton())
                dressButton(appearance.caption);
            else if (element.kind == PanelElement::Kind::label)
                dressLabel(appearance.caption);
            else if (element.kind == PanelElement::Kind::enclosure)
                dressEnclosure(appearance.caption);
            else if (element.kind == PanelElement::Kind::keyboard)
                dressKeyboard();
            else
                dressImage();
            partsLeft -= std::ssize(element.pictures) + std::ssize(element.keys);
            panel.elements.push_back(std::move(element));
        }
        return panel;
    }

private:
    [[nodiscard]] PanelGrid::Point positioned(PanelGrid::Point usual) const {
        return {keys.number("PositionX", 0, grid.width, usual.x),
                keys.number("PositionY", 0, grid.height, usual.y)};
    }

    /// It must have its pictures.
    void place(PanelGrid::Point usual) {
        const Picture& picture = pictureFinder.index[element.pictures.front()];
        const auto [x, y] = positioned(usual);
        element.area = {x, y, keys.number("Width", 1, grid.width, picture.width),
                        keys.number("Height", 1, grid.height, picture.height)};
        element.tileX = keys.number("TileOffsetX", 0, picture.width - 1, 0);
        element.tileY = keys.number("TileOffsetY", 0, picture.height - 1, 0);
    }

    void letter(const std::string& text, int inset, const std::string& font, std::uint32_t colour) {
        Caption& caption = element.caption;
        const std::string size = lowerAscii(keys.text("DispLabelFontSize"));
        const int points = size == "small"   ? 6
                           : size == "large" ? 10
                                             : keys.number("DispLabelFontSize", 1, 50, 7);
        caption = {text, keys.has("DispLabelFontName") ? keys.text("DispLabelFontName") : font,
                   partOf(element.area, keys, "TextRect", inset, inset)};
        const int margin = !element.isButton() ? 0 : caption.area.width < 50 ? 4 : 14;
        caption.breakWidth =
            keys.number("TextBreakWidth", 0, caption.area.width, std::max(1, caption.area.width - margin));
        caption.emPixels = static_cast<float>(points) * 4 / 3;
        caption.colour = colourNamed(keys.text("DispLabelColour"), colour);
    }

    void dressButton(const std::string& caption) {
        constexpr std::uint32_t darkRed = 0x800000;
        const bool piston = keys.flag("DisplayAsPiston", element.kind == PanelElement::Kind::piston);
        const bool computed = element.target.kind == MidiTarget::Kind::control &&
                              !organ.controls[element.target.index].isInput();
        element.kind = piston ? PanelElement::Kind::piston : PanelElement::Kind::drawstop;
        const int style = keys.number("DispImageNum", 1, piston ? 5 : 7, !computed ? 1 : piston ? 3 : 4);
        const Stock kind = piston ? Stock::piston : Stock::drawstop;
        element.pictures = {
            pictureFinder.picture(keys.text("ImageOff"), keys.text("MaskOff", keys.text("MaskOn")),
                                  {kind, style, 0}),
            pictureFinder.picture(keys.text("ImageOn"), keys.text("MaskOn"), {kind, style, 1})};
        place(piston ? grid.piston(keys) : grid.drawstop(keys));
        const Area mouse = element.mouse = partOf(element.area, keys, "MouseRect");
        element.mouseRadius = keys.number("MouseRadius", 0, std::max(mouse.width, mouse.height),
                                          std::min(mouse.width, mouse.height) / 2);
        letter(keys.text("DispLabelText", caption), 1, listing.keys.text("DispControlLabelFont"), darkRed);
    }

    void dressLabel(const std::string& text) {
        const int style = keys.number("DispImageNum", 0, 15, 1);
        element.pictures = {
            pictureFinder.picture(keys.text("Image"), keys.text("Mask"),
                                  style > 0 ? StockPicture{Stock::label, style} : StockPicture{})};
        place(grid.label(keys));
        element.mouse = element.area;
        letter(text, 1, listing.keys.text("DispGroupLabelFont"), 0);
    }

    void dressEnclosure(const std::string& caption) {
        const int style = keys.number("EnclosureStyle", 1, 4, 1),
                  frames = keys.number("BitmapCount", 1, 128, StockPicture::shoeFrames);
        for (int frame = 0; frame < frames; ++frame)
            element.pictures.push_back(pictureFinder.picture(
                keys.text(numbered("Bitmap", frame + 1)), keys.text(numbered("Mask", frame + 1)),
                {Stock::shoe, style, frame * (StockPicture::shoeFrames - 1) / std::max(1, frames - 1)}));
        place(grid.enclosure(nextEnclosure++));
        element.mouse = partOf(element.area, keys, "MouseRect", 0, std::min(13, element.area.height / 4),
                               std::min(3, element.area.height / 4));
        letter(keys.text("DispLabelText", caption), 0, {}, 0xffffff);
        element.caption.down = Caption::Place::start;
    }

    void dressKeyboard() {
        const std::size_t slot = nextSlot++;
        element.keys = pictureFinder.keyboard(organ.manuals[element.target.index], keys,
                                              positioned(grid.slots[slot].keys), slot == 0);
        element.coverKeys();
    }

    void dressImage() {
        element.pictures = {pictureFinder.picture(keys.text("Image"), keys.text("Mask"), {})};
        place({0, 0});
    }

    const Organ& organ;
    const PanelListing& listing;
    PictureFinder& pictureFinder;
    const PanelGrid grid;
    std::size_t nextSlot;
    int nextEnclosure = 0;
    PanelElement element;
    DisplayKeys keys;
};

} // namespace

void layOutPanels(const Context& context, std::span<const PanelListing> listings, Panels& panels,
                  Warnings& warnings) {
    PictureFinder pictureFinder(context, panels, warnings);
    std::int64_t partsLeft = limits::panelParts;
    for (const PanelListing& listing : listings)
        if (listing.keys.has("DispScreenSizeHoriz"))
            panels.panels.push_back(PanelDresser(context.organ, listing, pictureFinder).dress(partsLeft));
    if (partsLeft <= 0)
        warnings.add(context.file.name() + ": its panels have more than " +
                     std::to_string(limits::panelParts) + " parts; the rest are not shown");
}

} // namespace pallet::definition
