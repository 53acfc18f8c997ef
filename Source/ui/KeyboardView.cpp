#include "ui/KeyboardView.h"

#include "plugin/Strings.h"

namespace pallet::ui {
namespace {

constexpr std::string_view keyLetters = "awsedftgyhujkol";

bool isSharp(int note) {
    return juce::MidiMessage::isMidiNoteBlack(note);
}

/// Where a key's left edge is, in naturals from MIDI note 0.
float keyEdge(int note) {
    constexpr std::array edges{0.0f, 0.62f, 1.0f, 1.76f, 2.0f, 3.0f, 3.58f, 4.0f, 4.69f, 5.0f, 5.8f, 6.0f};
    const int octave = note / 12;
    return static_cast<float>(7 * octave) + edges[note % 12];
}

juce::String describeChannels(std::uint16_t channels) {
    if (channels == 0 || channels == 0xffff)
        return channels == 0 ? "no channel" : "any channel";
    return "channel " + juce::String(std::countr_zero(channels) + 1) +
           (std::has_single_bit(channels) ? "" : " +");
}

} // namespace

KeyboardView::KeyboardView(Console& shared, int manualIndex, juce::Range<int> allNotes)
    : console(shared), index(manualIndex), manual(shared.organ.manuals[index]), range(allNotes),
      playable(manual.firstPlayableNote, manual.firstPlayableNote + manual.playableKeys),
      lettersStart((playable.getStart() + playable.getEnd() - 12) / 24 * 12) {
    setTitle(shown(manual.name) + " keyboard");
    setHelpText("The letters A to L play; Z and X change the octave.");
    refresh();
}

KeyboardView::~KeyboardView() {
    for (const auto& [finger, note] : fingers)
        console.touchKey(index, note, 0);
}

juce::Rectangle<float> KeyboardView::keyArea(int note) const {
    const float first = std::floor(keyEdge(range.getStart())),
                naturals = std::ceil(keyEdge(range.getEnd() - 1)) + 1 - first;
    const float width = static_cast<float>(getWidth() - labelWidth) / naturals,
                height = static_cast<float>(getHeight());
    return {labelWidth + (keyEdge(note) - first) * width, 0, isSharp(note) ? 0.62f * width : width,
            isSharp(note) ? 0.6f * height : height};
}

int KeyboardView::noteAt(juce::Point<float> point) const {
    for (const bool sharp : {true, false})
        for (int note = playable.getStart(); note < playable.getEnd(); ++note)
            if (isSharp(note) == sharp && keyArea(note).contains(point))
                return note;
    return none;
}

void KeyboardView::place(int finger, int note) {
    const int old = fingers.contains(finger) ? fingers[finger] : none;
    if (old == note)
        return;
    fingers.erase(finger);
    if (playable.contains(note))
        console.touchKey(index, fingers[finger] = note, 100);
    if (old != none && std::ranges::none_of(fingers, [&](const auto& other) { return other.second == old; }))
        console.touchKey(index, old, 0);
}

void KeyboardView::mouseDrag(const juce::MouseEvent& event) {
    place(event.source.getIndex(), noteAt(event.position));
}

void KeyboardView::mouseUp(const juce::MouseEvent& event) {
    place(event.source.getIndex(), none);
}

bool KeyboardView::keyPressed(const juce::KeyPress& key) {
    const auto letter =
        juce::CharacterFunctions::toLowerCase(static_cast<juce::juce_wchar>(key.getKeyCode()));
    if (key.getModifiers().isCommandDown() || letter > 'z')
        return false;
    if (letter == 'z' || letter == 'x') {
        lettersStart = std::clamp(lettersStart + (letter == 'x' ? 12 : -12), playable.getStart() / 12 * 12,
                                  (playable.getEnd() - 1) / 12 * 12);
        return true;
    }
    const auto step = keyLetters.find(static_cast<char>(letter));
    if (const int finger = -1 - static_cast<int>(step);
        step != std::string_view::npos && !fingers.contains(finger))
        place(finger, lettersStart + static_cast<int>(step));
    return step != std::string_view::npos;
}

bool KeyboardView::keyStateChanged(bool /*isDown*/) {
    for (std::size_t step = 0; step < keyLetters.size(); ++step)
        if (!juce::KeyPress::isKeyCurrentlyDown(keyLetters[step]))
            place(-1 - static_cast<int>(step), none);
    return false;
}

void KeyboardView::focusLost(FocusChangeType /*cause*/) {
    for (std::size_t step = 0; step < keyLetters.size(); ++step)
        place(-1 - static_cast<int>(step), none);
}

void KeyboardView::refresh() {
    auto now = lights;
    for (int note = playable.getStart(); note < playable.getEnd(); ++note)
        now[note] = console.screenKeys[index][note] > 0
                        ? Console::KeyLight::held
                        : console.keyLights[index][note - manual.firstNote].load();
    const MidiBindings bound = console.midi.bindingsOf({MidiTarget::Kind::keyboard, index});
    const auto from = bound.empty() ? describeChannels(console.midi.channelsOf(index))
                                    : shown(bound.front().device.empty() ? bound.front().description()
                                                                         : bound.front().device);
    if (now == lights && from == source)
        return;
    lights = now;
    source = from;
    repaint();
}

void KeyboardView::paint(juce::Graphics& g) {
    auto label = getLocalBounds().withWidth(labelWidth).reduced(10, 0);
    label = label.withSizeKeepingCentre(label.getWidth(), std::min(label.getHeight(), 32));
    g.setColour(colours::muted);
    g.setFont(plainFont(12));
    if (label.getHeight() >= 28)
        g.drawText(source, label.removeFromBottom(14), juce::Justification::centredLeft);
    g.setColour(colours::ivory);
    g.setFont(plainFont(14));
    g.drawFittedText(shown(manual.name), label, juce::Justification::centredLeft, 1, 0.6f);
    const auto natural = manual.pedal ? juce::Colour(0xffc4a57a) : colours::ivory.darker(0.06f);
    for (const bool sharp : {false, true})
        for (int note = playable.getStart(); note < playable.getEnd(); ++note) {
            if (isSharp(note) != sharp)
                continue;
            const auto light = lights[note];
            g.setColour(light == Console::KeyLight::held      ? colours::reed.darker(0.25f)
                        : light == Console::KeyLight::coupled ? colours::coupler.darker(0.15f)
                        : sharp                               ? colours::ink
                                                              : natural);
            g.fillRoundedRectangle(keyArea(note).reduced(sharp ? 0 : manual.pedal ? 2 : 0.6f, 0), 2);
        }
    g.setColour(colours::reedInk.darker(0.3f)); // the felt
    g.fillRect(keyArea(playable.getStart()).getUnion(keyArea(playable.getEnd() - 1)).withHeight(3));
}

} // namespace pallet::ui
