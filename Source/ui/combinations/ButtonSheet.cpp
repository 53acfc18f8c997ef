#include "ui/combinations/ButtonSheet.h"

namespace pallet::ui {

ButtonSheet::ButtonSheet(Desk& shared) : desk(shared) {
    addAndMakeVisible(scroller);
}

void ButtonSheet::addRow(Words heading, int columns) {
    Row& row = rows.emplace_back();
    row.heading = std::move(heading);
    row.columns = columns;
    row.noteText.setJustificationType(juce::Justification::topLeft);
    scroller.content.addAndMakeVisible(row.headingText);
}

void ButtonSheet::add(std::unique_ptr<ConsoleButton> button, int width) {
    scroller.content.addAndMakeVisible(*button);
    rows.back().parts.emplace_back(buttons.emplace_back(std::move(button)).get(), width);
}

void ButtonSheet::add(MidiTarget target, const juce::String& face) {
    auto button = std::make_unique<ConsoleButton>(desk, target, face);
    const int width =
        std::max(40, plainFont(15).getStringWidth(face.isEmpty() ? button->getTitle() : face) + 28);
    add(std::move(button), width);
}

void ButtonSheet::add(std::initializer_list<int> setterButtons) {
    for (const int button : setterButtons)
        add({MidiTarget::Kind::button, button}, {});
}

void ButtonSheet::addReadout(Setter::Label label) {
    rows.back().parts.emplace_back(&readouts.emplace_back(desk, label), 72);
    scroller.content.addAndMakeVisible(readouts.back());
}

void ButtonSheet::addNote(Words note) {
    rows.back().note = std::move(note);
    scroller.content.addAndMakeVisible(rows.back().noteText);
}

void ButtonSheet::refresh() {
    if (const auto now = desk.revision(); std::exchange(seen, now) == now)
        return;
    std::ranges::for_each(buttons, &ConsoleButton::refresh);
    std::ranges::for_each(readouts, &Readout::refresh);
    bool hasNewNote = false;
    for (Row& row : rows) {
        row.headingText.say(row.heading());
        hasNewNote |= row.note && row.noteText.say(row.note());
    }
    if (hasNewNote)
        scroller.resized();
}

/// Widths leave room for the scroll bar, and notes have two lines at least, so that a new note moves no
/// piston.
int ButtonSheet::arrange(int /*width*/) {
    constexpr int left = 140, twoLines = 32;
    const int right = getWidth() - 16;
    const int largeHeight = std::clamp(getHeight() / 11, layout::rowHeight, 52);
    int y = 0;
    for (Row& row : rows) {
        const int height = row.columns > 0 ? largeHeight : layout::rowHeight;
        row.headingText.setBounds(0, y, left - layout::gap, height);
        int x = left;
        for (const auto& [part, own] : row.parts) {
            const int width =
                row.columns > 0 ? (right - left + layout::gap) / row.columns - layout::gap : own;
            if (x + width > right && x > left) {
                x = left;
                y += height + layout::gap;
            }
            part->setBounds(x, y, width, height);
            x += width + layout::gap;
        }
        y += row.parts.empty() ? 9 : height + layout::gap;
        row.noteText.setBounds(left, y, right - left,
                               row.note ? std::max(twoLines, row.noteText.heightAt(right - left)) : 0);
        y = row.noteText.getBottom() + layout::gap;
    }
    return y - layout::gap;
}

} // namespace pallet::ui
