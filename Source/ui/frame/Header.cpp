#include "ui/frame/Header.h"

#include "ui/Strings.h"

namespace pallet::ui {

/// Four corners, which point inwards when it leads back to a window.
void Header::ScreenButton::paintOverChildren(juce::Graphics& g) {
    const auto centre = getLocalBounds().toFloat().getCentre();
    const float corner = getToggleState() ? 3 : 8, end = 11 - corner;
    juce::Path corners;
    for (const float x : {-1.0f, 1.0f})
        for (const float y : {-1.0f, 1.0f}) {
            corners.startNewSubPath(centre.translated(x * corner, y * end));
            corners.lineTo(centre.translated(x * corner, y * corner));
            corners.lineTo(centre.translated(x * end, y * corner));
        }
    g.setColour(getToggleState() ? colours::ink : colours::ivory);
    g.strokePath(corners, juce::PathStrokeType(2));
}

Header::Header(Player& played, Desk& desk, Tabs& pages, WindowState& state)
    : player(played), tabs(pages), window(state),
      panic(desk, {MidiTarget::Kind::panic}, "Panic", [this] { player.panic(); }) {
    panic.setTitle("Panic");
    title.setFont(engravedFont(21));
    title.setMinimumHorizontalScale(0.7f);
    record.setTitle("Record");
    record.setTooltip("Record to a dated file, or stop. Songs says where it goes.");
    record.setColour(juce::TextButton::buttonOnColourId, colours::reed);
    learn.setClickingTogglesState(true);
    panic.setTooltip("Lift every key, end every tail and stop any song and the metronome");
    wholeScreen.setTitle("Whole screen");
    wholeScreen.setTooltip("Use the whole screen, or leave it (F11)");
    addAll(*this, {&title, &tabs.bar(), &record, &learn, &panic});
    addChildComponent(wholeScreen);
    record.setVisible(player.transport() != nullptr);
}

void Header::offerWholeScreen() {
    wholeScreen.setVisible(true);
    resized();
}

void Header::refresh(const LiveConsole& console) {
    title.setText(shown(console.organ.name), juce::dontSendNotification);
    title.setTooltip(title.getText());
    panic.refreshLearning();
    wholeScreen.setToggleState(window.wholeScreen, juce::dontSendNotification);
    if (const Transport* transport = player.transport()) {
        const Transport::Status now = transport->status();
        record.setButtonText(now.recording ? "Stop " + clockTime(now.recordedSeconds) : "Record");
        record.setToggleState(now.recording, juce::dontSendNotification);
        record.setEnabled(now.recording || now.possible);
    }
}

void Header::resized() {
    auto line = getLocalBounds();
    layout::fromRight(line, {&panic});
    if (wholeScreen.isVisible())
        wholeScreen.setBounds(layout::right(line, 40));
    layout::fromRight(line, {&learn});
    if (record.isVisible())
        record.setBounds(layout::right(line, 96));
    tabs.bar().setBounds(layout::right(line, tabs.barWidth() + layout::gap));
    title.setBounds(line);
}

} // namespace pallet::ui
