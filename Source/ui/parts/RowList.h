#pragma once

#include "ui/parts/Layout.h"

namespace pallet::ui {

/// A list whose rows its owner paints and names.
class RowList final : private juce::ListBoxModel, public juce::ListBox {
public:
    RowList(const juce::String& title, int heightOfRow);

    /// It is painted afresh.
    void setCount(int rows);
    /// -1 if there is none.
    [[nodiscard]] int chosen() const { return getSelectedRow() < count ? getSelectedRow() : -1; }

    std::function<void(int row, juce::Graphics& g, layout::Box area)> paintRow;
    std::function<juce::String(int row)> nameOfRow;
    std::function<void()> onChoose;
    /// By Return, or by a double click if there is no `onClick`.
    std::function<void(int row)> onOpen;
    std::function<void(int row, int x)> onClick;

private:
    int getNumRows() override { return count; }
    void paintListBoxItem(int row, juce::Graphics& g, int width, int height, bool isChosen) override;
    juce::String getNameForRow(int row) override { return row < count ? nameOfRow(row) : juce::String(); }
    void selectedRowsChanged(int last) override;
    void listBoxItemClicked(int row, const juce::MouseEvent& event) override;
    void listBoxItemDoubleClicked(int row, const juce::MouseEvent& event) override;
    void returnKeyPressed(int row) override;

    int count = 0;
};

/// One line of a row, which is cut short if it must be.
void drawCell(juce::Graphics& g, const juce::String& text, layout::Box area, juce::Colour colour,
              const juce::Font& font = plainFont(15));

} // namespace pallet::ui
