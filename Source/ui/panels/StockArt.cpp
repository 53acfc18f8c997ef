#include "ui/panels/StockArt.h"

#include "panel/StockColours.h"

namespace pallet::ui {
namespace {

using Box = juce::Rectangle<float>;
using juce::Colour;

Colour opaque(const StockPicture& stock) {
    return Colour(0xff000000 | mainColourOf(stock));
}

void fillShaded(juce::Graphics& g, const juce::Path& shape, Colour top, Colour bottom) {
    g.setGradientFill(juce::ColourGradient::vertical(top, bottom, shape.getBounds()));
    g.fillPath(shape);
}

juce::Path disc(Box box) {
    juce::Path path;
    path.addEllipse(box);
    return path;
}

juce::Path plate(Box box, float corner) {
    juce::Path path;
    path.addRoundedRectangle(box, corner);
    return path;
}

struct KnobStyle {
    std::uint32_t face, edge, rim;
    float rimShare;
};

/// A knob that is on stands out of its bush, bright, and with a longer shadow.
void paintKnob(juce::Graphics& g, const KnobStyle& style, bool on, Box area) {
    const float size = std::min(area.getWidth(), area.getHeight());
    const Box whole = area.withSizeKeepingCentre(size, size);
    const Box knob = whole.reduced(size * (on ? 0.02f : 0.035f)).translated(0, on ? -0.02f * size : 0);
    const auto lit = [on](Colour colour) { return on ? colour : colour.overlaidWith(Colour(0x5e4a3214)); };
    g.setColour(juce::Colours::black.withAlpha(0.55f));
    g.fillEllipse(whole.reduced(size * 0.015f).translated(0, size * 0.012f));
    const Colour rim = lit(Colour(style.rim));
    fillShaded(g, disc(knob), rim.brighter(0.7f), rim.darker(0.6f));
    const Box face = knob.reduced(size * style.rimShare);
    const auto light = face.getRelativePoint(0.42f, 0.34f);
    juce::ColourGradient dome(lit(Colour(style.face)), light, lit(Colour(style.edge)),
                              light.translated(0, 0.7f * face.getHeight()), true);
    dome.addColour(0.6, lit(Colour(style.face).interpolatedWith(Colour(style.edge), 0.25f)));
    g.setGradientFill(dome);
    g.fillEllipse(face);
    g.setColour(juce::Colours::white.withAlpha(on ? 0.6f : 0.16f));
    g.drawEllipse(face.reduced(size * 0.012f), size * 0.012f);
}

void paintLabel(juce::Graphics& g, const StockPicture& stock, Box area) {
    const Colour face = opaque(stock);
    const int style = stock.style;
    const bool display = style >= 9 && style <= 12;
    const float corner = style == 1 ? 0.3f * area.getHeight() : 2.5f;
    const Colour frame = display ? Colour(0xff1c1e1a) : face.darker(1.1f);
    fillShaded(g, plate(area, corner), frame.brighter(0.3f), frame.darker(0.6f));
    fillShaded(g, plate(area.reduced(display ? 2.0f : 1.0f), corner - 1),
               display ? face.darker(0.2f) : face.brighter(0.25f), display ? face : face.darker(0.15f));
}

/// Open, it has tipped away: its toe is further off, narrower, and in the shade.
void paintShoe(juce::Graphics& g, const StockPicture& stock, Box area) {
    const Colour tread = opaque(stock);
    const float open = static_cast<float>(stock.state) / (StockPicture::shoeFrames - 1);
    fillShaded(g, plate(area, 2), Colour(0xff060505), Colour(0xff1e1b18));
    const float toe = 0.24f + 0.26f * open, heel = 0.96f - 0.04f * open;
    const auto edge = [&](float along, float side) {
        return area.getRelativePoint(0.5f +
                                         side * std::lerp(0.33f - 0.11f * open, 0.33f + 0.07f * open, along),
                                     std::lerp(toe, heel, along));
    };
    juce::Path shoe;
    shoe.addQuadrilateral(edge(0, -1).x, edge(0, -1).y, edge(0, 1).x, edge(0, 1).y, edge(1, 1).x,
                          edge(1, 1).y, edge(1, -1).x, edge(1, -1).y);
    shoe = shoe.createPathWithRoundedCorners(3);
    fillShaded(g, shoe, tread.brighter(0.25f).darker(1.4f * open), tread.darker(0.25f - 0.25f * open));
    g.setColour(juce::Colours::black.withAlpha(stock.style == 3 ? 0.6f : 0.2f));
    for (int rib = 1; rib < 9; ++rib)
        g.drawLine({edge(static_cast<float>(rib) / 9, -0.78f), edge(static_cast<float>(rib) / 9, 0.78f)},
                   0.9f);
    g.setColour(Colour(0xffd4ae62).darker(0.3f));
    g.strokePath(shoe, juce::PathStrokeType(1));
}

void paintKey(juce::Graphics& g, const StockPicture& stock, Box area) {
    const bool pedal = stock.kind == StockPicture::Kind::pedalKey, dark = stock.sharp != stock.inverted;
    const Colour own = opaque(stock);
    const Colour face = stock.state != 0 ? own.interpolatedWith(Colour(0xffc8452a), 0.65f) : own;
    if (pedal && stock.sharp)
        area.setHeight(std::min(area.getHeight(), 2.6f * area.getWidth()));
    g.setColour(Colour(0xff0d0b09).withAlpha(pedal ? 0.5f : 1));
    g.fillRect(area);
    const Box key = area.reduced(stock.sharp ? 0.3f : 0.4f, 0).withTrimmedBottom(0.4f);
    fillShaded(g, plate(key, 1), face.darker(0.35f), face.brighter(dark ? 0.25f : 0.05f));
    g.setColour(dark ? face.brighter(0.5f) : face.darker(0.3f)); // its front
    g.fillRoundedRectangle(key.withTop(key.getBottom() - (stock.state != 0 ? 0.8f : 2.2f)), 0.8f);
}

} // namespace

void paintStock(juce::Graphics& g, const StockPicture& stock, juce::Rectangle<float> area) {
    constexpr std::array<KnobStyle, 7> drawstops{{{0xfffffaea, 0xffe6d7b0, 0xff30241a, 0.035f},
                                                  {0xfffffaea, 0xffe6d7b0, 0xff40230f, 0.07f},
                                                  {0xffffffff, 0xffdcdce4, 0xffb0622f, 0.06f},
                                                  {0xffffffff, 0xffb2e2c8, 0xff8fb5a0, 0.015f},
                                                  {0xfffff8dc, 0xffaed08e, 0xff8ca674, 0.015f},
                                                  {0xfffff2e8, 0xffecccbc, 0xff8d9298, 0.07f},
                                                  {0xfffff08c, 0xffd2b62e, 0xff6d5420, 0.09f}}};
    constexpr std::array<KnobStyle, 5> pistons{{{0xffffffff, 0xffdedad2, 0xff9c2f17, 0.03f},
                                                {0xffffffff, 0xffdedad2, 0xff5c3618, 0.1f},
                                                {0xfffff6d8, 0xffe0cc9a, 0xffb3a276, 0.02f},
                                                {0xfffafcff, 0xff9aa0a8, 0xff70757c, 0.03f},
                                                {0xfffff6d8, 0xffe0cc9a, 0xff1d1a17, 0.1f}}};
    switch (stock.kind) {
    case StockPicture::Kind::drawstop:
        return paintKnob(g, drawstops.at(stock.style - 1), stock.state != 0, area);
    case StockPicture::Kind::piston: return paintKnob(g, pistons.at(stock.style - 1), stock.state != 0, area);
    case StockPicture::Kind::label: return paintLabel(g, stock, area);
    case StockPicture::Kind::shoe: return paintShoe(g, stock, area);
    case StockPicture::Kind::manualKey:
    case StockPicture::Kind::pedalKey: return paintKey(g, stock, area);
    case StockPicture::Kind::wood:
    case StockPicture::Kind::nothing: return;
    }
}

} // namespace pallet::ui
