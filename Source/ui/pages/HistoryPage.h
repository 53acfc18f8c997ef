#pragma once

#include "player/Player.h"
#include "ui/parts/UndoBar.h"

namespace pallet::ui {

/// The open organ's earlier states, and the file that holds all of the player's work.
class HistoryPage final : public juce::Component, private juce::ListBoxModel {
public:
    explicit HistoryPage(Player& played);

    void refresh();
    void resized() override;
    void visibilityChanged() override { ticks = 0; }
    void pickExport();

private:
    struct Row {
        juce::String time, cause, replaced;
    };

    int getNumRows() override { return countOf(names); }
    void paintListBoxItem(int index, juce::Graphics& g, int width, int height, bool selected) override;
    juce::String getNameForRow(int index) override { return rowAt(index).time + ", " + rowAt(index).cause; }
    void selectedRowsChanged(int /*last*/) override;
    /// An entry is read when it first comes into sight.
    const Row& rowAt(int index);
    void goBack(bool undoesLaterOnes);

    Player& player;
    std::vector<std::string> names;
    std::map<std::string, Row> rows;
    unsigned ticks = 0;
    UndoBar undo;
    juce::Label explanation;
    juce::ListBox list;
    PushButton onlyThis{"Bring back what this replaced", [this] { goBack(false); }},
        allSince{"Go back to before this", [this] { goBack(true); }};
    PushButton exportAll{"Export all...", [this] { pickExport(); }}, importAll{"Import all..."};
    FilePicker picker;
};

} // namespace pallet::ui
