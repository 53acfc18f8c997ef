#include "ui/console/Keys.h"

#include "ui/Strings.h"

namespace pallet::ui {
namespace {

constexpr std::string_view keyLetters = "awsedftgyhujkol";

} // namespace

Keys::Keys(LiveConsole& shared, int manualIndex)
    : console(shared), index(manualIndex), manual(shared.organ.manuals[index]),
      playable(manual.firstPlayableNote, manual.firstPlayableNote + manual.playableKeys),
      lettersStart((playable.getStart() + playable.getEnd() - 12) / 24 * 12) {
    setTitle(shown(manual.name) + " keyboard");
    setHelpText("The letters A to L play; Z and X change the octave.");
}

Keys::~Keys() {
    for (const auto& [finger, note] : fingers)
        console.touchKey(index, note, 0);
}

Keys::Lights Keys::lightsNow() const {
    Lights now{};
    for (int note = playable.getStart(); note < playable.getEnd(); ++note)
        now[note] = console.screenKeys[index][note] > 0
                        ? LiveConsole::KeyLight::held
                        : console.keyLights[index][note - manual.firstNote].load();
    return now;
}

void Keys::place(int finger, int note) {
    const int old = fingers.contains(finger) ? fingers[finger] : none;
    if (old == note)
        return;
    fingers.erase(finger);
    if (playable.contains(note)) {
        fingers[finger] = note;
        console.touchKey(index, note, 100);
    }
    if (old != none && std::ranges::none_of(fingers, [&](const auto& other) { return other.second == old; }))
        console.touchKey(index, old, 0);
}

void Keys::mouseDrag(const juce::MouseEvent& event) {
    place(event.source.getIndex(), noteAt(event.position));
}

void Keys::mouseUp(const juce::MouseEvent& event) {
    place(event.source.getIndex(), none);
}

bool Keys::keyPressed(const juce::KeyPress& key) {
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

bool Keys::keyStateChanged(bool /*isDown*/) {
    for (std::size_t step = 0; step < keyLetters.size(); ++step)
        if (!juce::KeyPress::isKeyCurrentlyDown(keyLetters[step]))
            place(-1 - static_cast<int>(step), none);
    return false;
}

void Keys::focusLost(FocusChangeType /*cause*/) {
    for (std::size_t step = 0; step < keyLetters.size(); ++step)
        place(-1 - static_cast<int>(step), none);
}

} // namespace pallet::ui
