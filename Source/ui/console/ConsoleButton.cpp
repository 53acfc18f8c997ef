#include "ui/console/ConsoleButton.h"

#include "organ/Listing.h"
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
        caption = shown(faceOf(described));
        setTooltip(getTitle() + (described.locked ? ", fixed by the set's builder" : ""));
    }
    lettering = {caption, {}};
    refresh();
}

ConsoleButton::ConsoleButton(Desk& shared, int crescendoStep)
    : ConsoleButton(shared, MidiTarget(), juce::String(crescendoStep + 1)) {
    step = crescendoStep;
    setTitle("Crescendo step " + caption);
    refresh();
}

void ConsoleButton::setFace(const juce::String& face) {
    if (std::exchange(caption, face) == face)
        return;
    lettering = {caption, {}};
    repaint();
}

int ConsoleButton::slot() const {
    return step != none ? console.registration.slots.step(console.setter.programme, step)
                        : console.handles.slotOf(works);
}

void ConsoleButton::act() {
    if (step != none)
        console.setter.pressSlot(slot());
    else if (!holdIfItSpringsBack(*this, sharedConsole(), works))
        console.handles.touch(works, Handles::Touch::toggle);
    refresh();
}

bool ConsoleButton::seek(const std::string& words) {
    passedOver = !holdsAllWords(getTitle().toStdString(), words);
    refresh();
    return !passedOver;
}

std::optional<Lettering::Lines> ConsoleButton::linesAt(juce::Point<int> size) const {
    const int margin =
        isNumbered() ? 2
                     : std::max(stopKind == Drawstop::Kind::flue ? 3 : 8, stopKind && size.y > 60 ? 9 : 0);
    return lettering.within(size - juce::Point(2 * margin, 4),
                            stopKind ? std::clamp(static_cast<float>(size.y) * 0.3f, 13.0f,
                                                  std::clamp(static_cast<float>(size.x) / 6.5f, 18.0f, 28.0f))
                            : size.y >= 48 && caption.length() <= 8 ? 18.0f
                                                                    : 15.0f);
}

void ConsoleButton::refresh() {
    refreshLearning();
    setToggleState(step != none ? console.setter.step == step : console.handles.isLit(works),
                   juce::dontSendNotification);
    if (loading && console.instrument->isReady(*loading)) {
        isMute = console.instrument->isMute(*loading);
        loading.reset();
    }
    if (works.kind == MidiTarget::Kind::general)
        setFace(shown(bankedFace(console, works.index)));
    setAlpha(passedOver ? 0.3f : loading || isMute ? 0.35f : 1.0f);
    if (const ButtonMarks now = marksOf(console, works, slot()); std::exchange(marks, now) != now)
        repaint();
    setDescription(loading                               ? "Not loaded yet"
                   : isMute                              ? "Silent: none of its pipes is loaded"
                   : marks.added && getToggleState()     ? "Taken off by Tutti or the crescendo"
                   : marks.added                         ? "Added by Tutti or the crescendo"
                   : marks.holdsNothing                  ? "Empty"
                   : marks.pressedLast                   ? "Pressed last"
                   : marks.holdsStops                    ? "Stored"
                   : stopKind == Drawstop::Kind::reed    ? "Reed"
                   : stopKind == Drawstop::Kind::coupler ? "Coupler"
                                                         : "");
}

void paintAddedSign(juce::Graphics& g, juce::Rectangle<float> area, bool sounds) {
    const float size = area.getWidth();
    g.setColour(colours::ink);
    g.fillEllipse(area);
    g.setColour(colours::brass);
    g.fillRect(area.withSizeKeepingCentre(0.64f * size, 0.16f * size));
    if (sounds)
        g.fillRect(area.withSizeKeepingCentre(0.16f * size, 0.64f * size));
}

void ConsoleButton::paintFace(juce::Graphics& g, bool over) const {
    const bool speaks = stopKind == Drawstop::Kind::reed || stopKind == Drawstop::Kind::flue,
               lit = getToggleState() != marks.added;
    const auto area = getLocalBounds().toFloat().reduced(0.5f);
    const float corner = speaks ? 6 : std::min(area.getHeight() / 2, 18.0f);
    const auto face = (lit                  ? stopKind && !marks.added ? colours::ivory : colours::brass
                       : marks.holdsNothing ? colours::ground
                                            : colours::raised)
                          .brighter(over ? 0.07f : 0);
    g.setGradientFill(juce::ColourGradient::vertical(face.brighter(0.04f), face.darker(0.09f), area));
    g.fillRoundedRectangle(area, corner);
    g.setColour(marks.pressedLast ? colours::ivory : lit ? colours::brass : colours::line);
    g.drawRoundedRectangle(area.reduced(marks.pressedLast ? 1 : 0), corner, marks.pressedLast ? 2.5f : 1);
    g.setColour(lit ? colours::ink : colours::brass);
    if (marks.holdsStops)
        g.fillRect(area.withSizeKeepingCentre(10, 2).withY(area.getBottom() - 7));
    if (marks.added)
        paintAddedSign(g, {area.getRight() - 13, area.getBottom() - 13, 11, 11}, lit);
}

void ConsoleButton::paintButton(juce::Graphics& g, bool over, bool /*down*/) {
    const bool lit = getToggleState() != marks.added, reed = stopKind == Drawstop::Kind::reed,
               coupler = stopKind == Drawstop::Kind::coupler;
    const auto area = getLocalBounds().toFloat().reduced(0.5f);
    paintFace(g, over);
    g.setColour(lit && marks.added   ? colours::ink
                : reed               ? lit ? colours::reedInk : colours::reed
                : coupler            ? lit ? colours::couplerInk : colours::coupler
                : lit                ? colours::ink
                : marks.holdsNothing ? colours::muted.withAlpha(0.7f)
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
