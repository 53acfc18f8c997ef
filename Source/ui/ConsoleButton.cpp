#include "ui/ConsoleButton.h"

#include "plugin/Strings.h"

namespace pallet::ui {

std::pair<juce::String, juce::String> splitPitch(const juce::String& name) {
    auto words = juce::StringArray::fromTokens(name, " ", "");
    words.removeEmptyStrings();
    const auto isPitch = [](const juce::String& word) {
        return juce::CharacterFunctions::isDigit(word[0]) || word.containsOnly("IVX-") ||
               word.equalsIgnoreCase("ft") || word.equalsIgnoreCase("fach") ||
               word.startsWithIgnoreCase("rks") || word.startsWithIgnoreCase("rgs") || word == "Bass" ||
               word == "Treble";
    };
    int first = words.size();
    while (first > 1 && isPitch(words[first - 1]))
        --first;
    while (first < words.size() &&
           (words[first] == "Bass" || words[first] == "Treble")) // as in "Open Bass 16"
        ++first;
    return {words.joinIntoString(" ", 0, first), words.joinIntoString(" ", first)};
}

ConsoleButton::ConsoleButton(Desk& shared, const Drawstop& stop)
    : ConsoleButton(shared, {MidiTarget::Kind::control, stop.control}) {
    stopKind = stop.kind;
    std::tie(caption, pitch) =
        stop.speaks() ? splitPitch(shown(stop.name)) : std::pair(shown(stop.name), juce::String());
    setTitle(shown(stop.label));
    setTooltip(getTitle());
    setDescription("Not loaded yet");
    loading = stop;
    refresh();
}

ConsoleButton::ConsoleButton(Desk& shared, MidiTarget piston, const juce::String& face)
    : Learnable(shared, piston, "", [this] { act(); }), console(*shared.console), works(piston) {
    setTriggeredOnMouseDown(true);
    setToggleable(works.kind == MidiTarget::Kind::control || works.kind == MidiTarget::Kind::set);
    const Organ& organ = shared.console->organ;
    setTitle(shown(console.handles.title(works)));
    caption = face.isEmpty() ? getTitle() : face;
    if (works.kind == MidiTarget::Kind::piston) {
        const Piston& described = organ.pistons[works.index];
        if (described.kind != Piston::Kind::reversible)
            caption = juce::String(described.number + 1);
        setTooltip(getTitle() + (described.locked ? ", fixed by the set's builder" : ""));
    }
    refresh();
}

void ConsoleButton::act() {
    console.handles.touch(works, Handles::Touch::toggle);
    refresh();
}

void ConsoleButton::refresh() {
    refreshLearning();
    setToggleState(console.handles.isLit(works), juce::dontSendNotification);
    if (loading && console.instrument->isReady(*loading)) {
        loading.reset();
        setDescription(stopKind == Drawstop::Kind::reed      ? "Reed"
                       : stopKind == Drawstop::Kind::coupler ? "Coupler"
                                                             : "");
    }
    setAlpha(loading ? 0.35f : 1.0f);
    const int slot = console.handles.slotOf(works);
    const bool nowEmpty = slot != none && console.registration.combination(slot).empty();
    if (std::exchange(empty, nowEmpty) != nowEmpty)
        repaint();
}

void ConsoleButton::paintButton(juce::Graphics& g, bool over, bool /*down*/) {
    const bool lit = getToggleState(), reed = stopKind == Drawstop::Kind::reed,
               coupler = stopKind == Drawstop::Kind::coupler;
    const bool speaks = reed || stopKind == Drawstop::Kind::flue;
    const auto area = getLocalBounds().toFloat().reduced(0.5f);
    const float corner = speaks ? 6 : area.getHeight() / 2;
    const auto face = (lit     ? stopKind ? colours::ivory : colours::brass
                       : empty ? colours::panel
                               : colours::raised)
                          .brighter(over ? 0.07f : 0);
    g.setGradientFill(juce::ColourGradient::vertical(face.brighter(0.04f), face.darker(0.09f), area));
    g.fillRoundedRectangle(area, corner);
    g.setColour(lit ? colours::brass : colours::line);
    g.drawRoundedRectangle(area, corner, 1);

    g.setColour(reed      ? lit ? colours::reedInk : colours::reed
                : coupler ? lit ? colours::couplerInk : colours::coupler
                : lit     ? colours::ink
                : empty   ? colours::muted
                          : colours::ivory);
    if (reed) // so that colour is not the only sign
        g.fillRoundedRectangle(area.withWidth(3).translated(4, 0).reduced(0, 7), 1.5f);
    const float size = stopKind ? std::clamp(area.getHeight() * 0.3f, 13.0f, 18.0f) : 15.0f;
    auto inner = getLocalBounds().reduced(isNumbered() ? 2 : speaks && !reed ? 4 : 9, 2);
    g.setFont(plainFont(size));
    if (pitch.isNotEmpty()) {
        const bool twoLines = plainFont(size).getStringWidth(caption) > inner.getWidth() * 5 / 4 &&
                              inner.getHeight() >= static_cast<int>(3 * size);
        inner = inner.withSizeKeepingCentre(
            inner.getWidth(), std::min(inner.getHeight(), static_cast<int>(size * (twoLines ? 3.2f : 2.3f))));
        g.drawFittedText(pitch, inner.removeFromBottom(static_cast<int>(size) + 1),
                         juce::Justification::centred, 1);
    }
    g.drawFittedText(caption, inner, juce::Justification::centred,
                     std::max(1, inner.getHeight() / static_cast<int>(size)), 0.62f);
}

} // namespace pallet::ui
