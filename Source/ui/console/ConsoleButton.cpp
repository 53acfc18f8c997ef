#include "ui/console/ConsoleButton.h"

#include "ui/Strings.h"

namespace pallet::ui {

ConsoleButton::ConsoleButton(Desk& shared, const Drawstop& stop, const std::string& shortName)
    : ConsoleButton(shared, {MidiTarget::Kind::control, stop.control}) {
    stopKind = stop.kind;
    caption = shown(shortName);
    const auto [name, pitch] = stop.speaks() ? splitPitch(caption) : std::pair(caption, juce::String());
    lettering = {name, pitch};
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
    lettering = {caption, {}};
    refresh();
}

void ConsoleButton::act() {
    console.handles.touch(works, Handles::Touch::toggle);
    refresh();
}

bool ConsoleButton::seek(const juce::StringArray& words) {
    const std::string name = foldName(getTitle().toStdString());
    passedOver = std::ranges::any_of(words, [&](const juce::String& word) {
        return name.find(foldName(word.toStdString())) == std::string::npos;
    });
    refresh();
    return !passedOver;
}

std::optional<Lettering::Lines> ConsoleButton::linesAt(juce::Point<int> size) const {
    const int margin = isNumbered() ? 2 : stopKind == Drawstop::Kind::flue ? 3 : 8;
    return lettering.within(size - juce::Point(2 * margin, 4),
                            stopKind ? std::clamp(static_cast<float>(size.y) * 0.3f, 13.0f, 18.0f) : 15.0f);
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
    setAlpha(passedOver ? 0.15f : loading ? 0.35f : 1.0f);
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
    const float corner = speaks ? 6 : std::min(area.getHeight() / 2, 18.0f);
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
    const auto lines = linesAt({getWidth(), getHeight()});
    g.setFont(plainFont(lines ? lines->fontHeight : 13));
    if (!lines)
        return g.drawFittedText(caption, getLocalBounds().reduced(4, 2), juce::Justification::centred, 3,
                                0.62f);
    auto block = area.withSizeKeepingCentre(area.getWidth(),
                                            lines->fontHeight * static_cast<float>(lines->text.size()));
    for (const auto& line : lines->text)
        g.drawText(line, block.removeFromTop(lines->fontHeight).translated(reed ? 2 : 0, 0),
                   juce::Justification::centred, false);
}

} // namespace pallet::ui
