#include "ui/console/EnclosureView.h"

#include "ui/Strings.h"

namespace pallet::ui {

EnclosureView::EnclosureView(Desk& shared, int index)
    : Learnable(shared, {MidiTarget::Kind::swell, index}, LinearBarVertical, NoTextBox),
      console(*shared.console), enclosure(index), caption(shown(console.organ.enclosures[index].name)) {
    setRange(0, 100, 2);
    setMouseClickGrabsKeyboardFocus(false);
    onValueChange = [this] {
        console.registration.setSwell(enclosure, static_cast<float>(getValue() / 100));
    };
    takeShape();
    refresh();
}

void EnclosureView::takeShape() {
    const bool pedal = console.midi.isSwellBox(enclosure);
    setSliderStyle(pedal ? LinearBarVertical : LinearBar);
    setTitle((pedal ? "Swell pedal: " : "Level: ") + caption);
    setTooltip(getTitle());
}

bool EnclosureView::refresh() {
    refreshLearning();
    setValue(100 * console.registration.swell(enclosure), juce::dontSendNotification);
    const bool changed = isPedal() != console.midi.isSwellBox(enclosure);
    if (changed)
        takeShape();
    return changed;
}

void EnclosureView::paint(juce::Graphics& g) {
    fillPanel(g, getLocalBounds());
    g.setColour(colours::ivory);
    g.setFont(plainFont(12));
    isPedal() ? paintShutters(g) : paintFader(g);
}

/// They open from the bottom up.
void EnclosureView::paintShutters(juce::Graphics& g) {
    auto area = getLocalBounds().reduced(5);
    g.drawFittedText(caption, area.removeFromBottom(26), juce::Justification::centred, 2, 0.6f);
    const int slats = std::max(1, area.getHeight() / 8);
    for (int slat = 0; slat < slats; ++slat) {
        g.setColour((slat + 0.5) * 100 / slats <= getValue() ? colours::brass : colours::line);
        g.fillRoundedRectangle(area.removeFromBottom(8).toFloat().reduced(3, 1.5f), 2);
    }
}

void EnclosureView::paintFader(juce::Graphics& g) {
    auto area = getLocalBounds().reduced(9, 2);
    g.drawFittedText(caption, area.removeFromTop(15), juce::Justification::centredLeft, 1, 0.7f);
    const auto track = area.toFloat().withSizeKeepingCentre(static_cast<float>(area.getWidth()), 3);
    const auto reached = track.withWidth(track.getWidth() * static_cast<float>(getValue() / 100));
    g.setColour(colours::line);
    g.fillRoundedRectangle(track, 1.5f);
    g.setColour(colours::brass);
    g.fillRoundedRectangle(reached, 1.5f);
    g.fillEllipse(juce::Rectangle(10.0f, 10.0f).withCentre({reached.getRight(), track.getCentreY()}));
}

} // namespace pallet::ui
