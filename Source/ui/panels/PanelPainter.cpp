#include "ui/panels/PanelPainter.h"

#include "ui/Strings.h"
#include "ui/panels/StockArt.h"

namespace pallet::ui {
namespace {

/// Captions break where the builder meant them to only in a face of the same widths.
juce::String faceFor(const std::string& wanted) {
    static const juce::StringArray installed = juce::Font::findAllTypefaceNames();
    const bool serif = mentions(wanted, {"times", "roman", "georgia", "garamond", "book", "palatino",
                                         "century", "antiqua", "cambria"}) ||
                       (mentions(wanted, {"serif"}) && !mentions(wanted, {"sans"}));
    for (const juce::String& face : {shown(wanted), juce::String(serif ? "Times New Roman" : "Arial"),
                                     juce::String(serif ? "Liberation Serif" : "Liberation Sans")})
        if (const int found = installed.indexOf(face, true); found >= 0)
            return installed[found];
    return serif ? juce::Font::getDefaultSerifFontName() : juce::Font::getDefaultSansSerifFontName();
}

} // namespace

PanelPainter::PanelPainter(juce::Graphics& graphics, PictureShelf& pictures)
    : g(graphics), shelf(pictures), scale(g.getInternalContext().getPhysicalPixelScaleFactor()) {}

juce::Rectangle<float> PanelPainter::snapped(const Area& area) const {
    return (toRectangle(area).toFloat() * scale).toNearestIntEdges().toFloat() / scale;
}

bool PanelPainter::picture(int index, const Area& area, int tileX, int tileY) {
    const Picture& picture = shelf.described(index);
    const juce::Image image = shelf.image(index, scale);
    const auto box = snapped(area);
    if (!image.isValid()) {
        paintStock(g, picture.stock, box);
        return picture.file.empty() && picture.meant;
    }
    g.setOpacity(1);
    if (area.width == picture.width && area.height == picture.height && tileX == 0 && tileY == 0) {
        g.drawImage(image, box);
        return true;
    }
    const auto placing = juce::AffineTransform::scale(
        static_cast<float>(picture.width) / static_cast<float>(image.getWidth()),
        static_cast<float>(picture.height) / static_cast<float>(image.getHeight()));
    g.setFillType({image, placing.translated(box.getX() - static_cast<float>(tileX),
                                             box.getY() - static_cast<float>(tileY))});
    g.fillRect(box);
    return true;
}

void PanelPainter::caption(const Caption& style, const std::string& text) {
    if (text.empty() || style.breakWidth == 0)
        return;
    const int weight = (style.bold ? juce::Font::bold : 0) | (style.italic ? juce::Font::italic : 0);
    const auto font = juce::Font(faceFor(style.font), style.emPixels, weight).withPointHeight(style.emPixels);
    const auto widthOf = [&](const std::string& words) { return font.getStringWidthFloat(shown(words)); };
    const auto lines = breakLines(text, style.breakWidth, widthOf);
    const auto box = toRectangle(style.area).toFloat();
    const auto share = [](Caption::Place place) { return static_cast<float>(place) / 2; };
    const float pitch = font.getHeight();
    float baseline = box.getY() +
                     share(style.down) * (box.getHeight() - pitch * static_cast<float>(lines.size())) +
                     font.getAscent();
    juce::GlyphArrangement glyphs;
    for (const auto& line : lines) {
        glyphs.addLineOfText(font, shown(line),
                             box.getX() + share(style.across) * (box.getWidth() - widthOf(line)), baseline);
        baseline += pitch;
    }
    g.setColour(juce::Colour(0xff000000 | style.colour));
    glyphs.draw(g);
}

} // namespace pallet::ui
