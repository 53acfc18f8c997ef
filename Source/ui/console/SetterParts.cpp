#include "ui/console/SetterParts.h"

#include "ui/Strings.h"

namespace pallet::ui {

Readout::Readout(Desk& shared, Setter::Label which)
    : Learnable(shared, {MidiTarget::Kind::label, which}, ""), console(*shared.console),
      label{MidiTarget::Kind::label, which} {
    setTitle(shown(console.handles.title(label)));
    setColour(buttonColourId, colours::panel);
    onClick = [this, &shared] { showLearnMenu(*this, shared.console, label); };
    refresh();
}

void Readout::refresh() {
    setButtonText((label.index == Setter::bankLabel ? "Bank " : "") + shown(console.handles.text(label)));
}

CrescendoShoe::CrescendoShoe(Desk& shared)
    : Learnable(shared, {MidiTarget::Kind::crescendo}, LinearBar, NoTextBox), setter(shared.console->setter) {
    setTitle("Crescendo pedal");
    setTooltip("The crescendo pedal. Its steps are stored under Pistons.");
    setRange(0, Slots::steps - 1, 1);
    setMouseClickGrabsKeyboardFocus(false);
    refresh();
}

void CrescendoShoe::valueChanged() {
    setter.moveCrescendo(static_cast<float>(getValue() / getMaximum()));
}

void CrescendoShoe::refresh() {
    refreshLearning();
    setValue(setter.step, juce::dontSendNotification);
    if (const int now = setter.programme; std::exchange(programme, now) != now)
        repaint();
}

void CrescendoShoe::paint(juce::Graphics& g) {
    fillPanel(g, getLocalBounds());
    auto area = getLocalBounds().toFloat().reduced(8, 6);
    const auto step = static_cast<int>(getValue());
    const auto words = area.removeFromTop(18);
    g.setFont(plainFont(13));
    g.setColour(step > 0 ? colours::brass : colours::muted);
    g.drawText("Crescendo " + juce::String::charToString('A' + programme), words,
               juce::Justification::centredLeft);
    g.drawText(juce::String(step + 1), words, juce::Justification::centredRight);
    juce::Path wedge;
    wedge.addQuadrilateral(area.getX(), area.getBottom() - 3, area.getRight(), area.getY() + 2,
                           area.getRight(), area.getBottom(), area.getX(), area.getBottom());
    g.reduceClipRegion(wedge);
    g.fillAll(colours::line);
    g.setColour(colours::brass);
    g.fillRect(area.withWidth(area.getWidth() * static_cast<float>(getValue() / getMaximum())));
}

} // namespace pallet::ui
