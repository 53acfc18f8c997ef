#include "ui/parts/Text.h"

namespace pallet::ui {

Text::Text(const juce::Font& face, juce::Colour colour) {
    setFont(face);
    setColour(textColourId, colour);
    setBorderSize({0, 2, 0, 2});
    setMinimumHorizontalScale(0.8f);
}

bool Text::say(const juce::String& words) {
    const bool isNew = words != getText();
    setText(words, juce::dontSendNotification);
    return isNew;
}

juce::GlyphArrangement Text::setAt(int width) const {
    juce::GlyphArrangement glyphs;
    glyphs.addJustifiedText(getFont(), getText(), static_cast<float>(getBorderSize().getLeft()),
                            getFont().getAscent(),
                            static_cast<float>(std::max(width - getBorderSize().getLeftAndRight(), 30)),
                            getJustificationType().getOnlyHorizontalFlags());
    return glyphs;
}

int Text::heightAt(int width) const {
    return juce::roundToInt(setAt(width).getBoundingBox(0, -1, true).getBottom()) +
           getBorderSize().getTopAndBottom();
}

void Text::paint(juce::Graphics& g) {
    const int spare = getHeight() - heightAt(getWidth());
    if (spare < 0)
        return Label::paint(g);
    const int top = getBorderSize().getTop() +
                    (getJustificationType().testFlags(juce::Justification::top) ? 0 : spare / 2);
    g.fillAll(findColour(backgroundColourId));
    g.setColour(findColour(textColourId));
    setAt(getWidth()).draw(g, juce::AffineTransform::translation(0, static_cast<float>(top)));
}

TextBox::TextBox(const juce::String& title, const juce::String& whenEmpty) {
    setTitle(title);
    setFont(plainFont(15));
    setTextToShowWhenEmpty(whenEmpty, colours::muted);
    setJustification(juce::Justification::centredLeft);
    setIndents(8, 0);
}

void TextBox::returnPressed() {
    if (onEnter)
        onEnter();
    giveAwayKeyboardFocus();
}

void TextBox::escapePressed() {
    if (onCancel)
        onCancel();
    giveAwayKeyboardFocus();
}

} // namespace pallet::ui
