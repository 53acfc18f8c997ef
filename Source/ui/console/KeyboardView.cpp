#include "ui/console/KeyboardView.h"

#include "panel/Panel.h"
#include "player/BindingList.h"
#include "ui/Strings.h"

namespace pallet::ui {
namespace {

/// Where a key's left edge is, in naturals from MIDI note 0.
float keyEdge(int note) {
    constexpr std::array edges{0.0f, 0.62f, 1.0f, 1.76f, 2.0f, 3.0f, 3.58f, 4.0f, 4.69f, 5.0f, 5.8f, 6.0f};
    const int octave = note / 12;
    return static_cast<float>(7 * octave) + edges[note % 12];
}

} // namespace

KeyboardView::KeyboardView(LiveConsole& shared, int manualIndex, juce::Range<int> allNotes)
    : Keys(shared, manualIndex), range(allNotes) {
    refresh();
}

juce::Rectangle<float> KeyboardView::keyArea(int note) const {
    const float first = std::floor(keyEdge(range.getStart())),
                naturals = std::ceil(keyEdge(range.getEnd() - 1)) + 1 - first;
    const float width = static_cast<float>(getWidth() - labelWidth) / naturals,
                height = static_cast<float>(getHeight());
    return {labelWidth + (keyEdge(note) - first) * width, 0, isSharpNote(note) ? 0.62f * width : width,
            isSharpNote(note) ? 0.6f * height : height};
}

int KeyboardView::noteAt(juce::Point<float> point) const {
    for (const bool sharp : {true, false})
        for (int note = playable.getStart(); note < playable.getEnd(); ++note)
            if (isSharpNote(note) == sharp && keyArea(note).contains(point))
                return note;
    return none;
}

void KeyboardView::refresh() {
    const Lights now = lightsNow();
    const MidiBindings bound = console.midi.bindingsOf({MidiTarget::Kind::keyboard, index});
    const auto from = shown(bound.empty()                  ? describeChannels(console.midi.channelsOf(index))
                            : bound.front().device.empty() ? bound.front().description()
                                                           : bound.front().device);
    const int played = console.registration.divisionOf(index);
    if (now == lights && from == source && played == division)
        return;
    division = played;
    lights = now;
    source = from;
    repaint();
}

void KeyboardView::paint(juce::Graphics& g) {
    auto label = getLocalBounds().withWidth(labelWidth).reduced(10, 0);
    label = label.withSizeKeepingCentre(label.getWidth(), std::min(label.getHeight(), 32));
    g.setColour(colours::muted);
    g.setFont(plainFont(12));
    if (division != index) {
        g.setColour(colours::reed);
        g.drawFittedText("plays " + shown(console.organ.manuals[division].name),
                         label.removeFromBottom(std::min(14, label.getHeight() / 2)),
                         juce::Justification::centredLeft, 1, 0.6f);
    } else if (label.getHeight() >= 28) {
        g.drawText(source, label.removeFromBottom(14), juce::Justification::centredLeft);
    }
    g.setColour(colours::ivory);
    g.setFont(plainFont(14));
    g.drawFittedText(shown(manual.name), label, juce::Justification::centredLeft, 1, 0.6f);
    const auto natural = manual.pedal ? juce::Colour(0xffc4a57a) : colours::ivory.darker(0.06f);
    for (const bool sharp : {false, true})
        for (int note = playable.getStart(); note < playable.getEnd(); ++note) {
            if (isSharpNote(note) != sharp)
                continue;
            const auto light = lights[note];
            g.setColour(light == LiveConsole::KeyLight::held      ? colours::reed.darker(0.25f)
                        : light == LiveConsole::KeyLight::coupled ? colours::coupler.darker(0.15f)
                        : sharp                                   ? colours::ink
                                                                  : natural);
            g.fillRoundedRectangle(keyArea(note).reduced(sharp ? 0 : manual.pedal ? 2 : 0.6f, 0), 2);
        }
    g.setColour(colours::reedInk.darker(0.3f)); // the felt
    g.fillRect(keyArea(playable.getStart()).getUnion(keyArea(playable.getEnd() - 1)).withHeight(3));
}

} // namespace pallet::ui
