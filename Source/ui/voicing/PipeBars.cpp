#include "ui/voicing/PipeBars.h"

#include "base/Numbers.h"
#include "ui/Strings.h"

#include <juce_audio_basics/juce_audio_basics.h>

namespace pallet::ui {

PipeBars::PipeBars() {
    setTitle("A bar for each pipe");
    setHelpText("Left and right choose a pipe; up and down move its bar. A double click puts it back.");
    setWantsKeyboardFocus(true);
    setHasFocusOutline(true);
}

void PipeBars::show(std::vector<Bar> all, juce::NormalisableRange<double> scale, int chosenBar) {
    bars = std::move(all);
    range = std::move(scale);
    chosen = chosenBar;
    repaint();
}

int PipeBars::barAt(float x) const {
    return std::clamp(
        static_cast<int>((x - field().getX()) / field().getWidth() * static_cast<float>(bars.size())), 0,
        countOf(bars) - 1);
}

float PipeBars::heightOf(double value) const {
    return field().getBottom() -
           field().getHeight() * static_cast<float>(range.convertTo0to1(range.getRange().clipValue(value)));
}

void PipeBars::mouseDown(const juce::MouseEvent& event) {
    if (!bars.empty())
        onChoose(barAt(event.position.x));
}

void PipeBars::mouseDrag(const juce::MouseEvent& event) {
    const double share =
        std::clamp<double>((field().getBottom() - event.position.y) / field().getHeight(), 0, 1);
    if (!bars.empty() && event.mouseWasDraggedSinceMouseDown())
        onMove(barAt(event.position.x), range.snapToLegalValue(range.convertFrom0to1(share)));
}

void PipeBars::mouseDoubleClick(const juce::MouseEvent& /*event*/) {
    if (!bars.empty())
        onMove(chosen, 0);
}

bool PipeBars::keyPressed(const juce::KeyPress& key) {
    const int across = key == juce::KeyPress::rightKey ? 1 : key == juce::KeyPress::leftKey ? -1 : 0;
    const int up = key == juce::KeyPress::upKey ? 1 : key == juce::KeyPress::downKey ? -1 : 0;
    if (bars.empty() || across + up == 0)
        return false;
    if (across != 0) {
        onLetGo();
        onChoose(std::clamp(chosen + across, 0, countOf(bars) - 1));
    } else {
        onMove(chosen, range.snapToLegalValue(bars[chosen].value + up * range.interval));
    }
    return true;
}

void PipeBars::paint(juce::Graphics& g) {
    fillPanel(g, getLocalBounds());
    const auto area = field();
    g.setFont(plainFont(12));
    for (int line = 0; line <= 4; ++line) {
        const double value = std::lerp(range.start, range.end, line / 4.0);
        g.setColour(value == 0 ? colours::muted : colours::line);
        g.fillRect(area.withY(heightOf(value)).withHeight(1));
        g.setColour(colours::muted);
        g.drawText(juce::String(juce::roundToInt(value)),
                   juce::Rectangle(2.0f, heightOf(value) - 7, 34.0f, 14.0f),
                   juce::Justification::centredRight);
    }
    const float width = area.getWidth() / static_cast<float>(std::max<std::size_t>(bars.size(), 1));
    for (int index = 0; index < countOf(bars); ++index) {
        const Bar& bar = bars[index];
        const auto column =
            area.withX(area.getX() + width * static_cast<float>(index)).withWidth(width).reduced(1, 0);
        const auto upTo = [&](double value) {
            return column.withY(std::min(heightOf(value), heightOf(0)) - 1)
                .withHeight(std::abs(heightOf(value) - heightOf(0)) + 2);
        };
        g.setColour(index == chosen ? colours::ivory.withAlpha(0.14f)
                                    : juce::Colours::black.withAlpha(
                                          juce::MidiMessage::isMidiNoteBlack(bar.note + 120) ? 0.25f : 0.0f));
        g.fillRect(column);
        g.setColour(colours::brass);
        g.fillRect(upTo(bar.value));
        g.setColour(colours::reed);
        if (bar.proposed)
            g.drawRect(upTo(*bar.proposed));
        g.setColour(colours::coupler);
        if (bar.measured)
            g.fillEllipse(
                juce::Rectangle(6.0f, 6.0f).withCentre({column.getCentreX(), heightOf(*bar.measured)}));
        g.setColour(colours::muted);
        if (bar.note % 12 == 0)
            g.drawText(shown(noteName(bar.note)), column.withY(area.getBottom() + 3).withSize(40, 14),
                       juce::Justification::centredLeft);
    }
}

} // namespace pallet::ui
