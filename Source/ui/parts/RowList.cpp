#include "ui/parts/RowList.h"

namespace pallet::ui {

RowList::RowList(const juce::String& title, int heightOfRow) {
    setModel(this);
    setTitle(title);
    setRowHeight(heightOfRow);
    setRowSelectedOnMouseDown(false); // a finger may be about to scroll
    getViewport()->setScrollBarThickness(14);
    getViewport()->setScrollBarsShown(true, false);
}

void RowList::setCount(int rows) {
    count = rows;
    updateContent();
    repaint();
}

void RowList::paintListBoxItem(int row, juce::Graphics& g, int width, int height, bool isChosen) {
    if (row < 0 || row >= count)
        return;
    if (isChosen)
        g.fillAll(colours::line);
    g.setColour(colours::ground);
    g.fillRect(0, height - 1, width, 1);
    paintRow(row, g, layout::Box(width, height - 1).reduced(10, 0));
}

void RowList::selectedRowsChanged(int /*last*/) {
    if (onChoose)
        onChoose();
}

void RowList::listBoxItemClicked(int row, const juce::MouseEvent& event) {
    if (onClick && row < count)
        onClick(row, event.x);
}

void RowList::listBoxItemDoubleClicked(int row, const juce::MouseEvent& /*event*/) {
    if (!onClick)
        returnKeyPressed(row);
}

void RowList::returnKeyPressed(int row) {
    if (onOpen && row >= 0 && row < count)
        onOpen(row);
}

void drawCell(juce::Graphics& g, const juce::String& text, layout::Box area, juce::Colour colour,
              const juce::Font& font) {
    g.setColour(colour);
    g.setFont(font);
    g.drawText(text, area, juce::Justification::centredLeft);
}

} // namespace pallet::ui
