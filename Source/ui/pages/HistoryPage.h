#pragma once

#include "player/Player.h"
#include "ui/parts/Page.h"
#include "ui/parts/RowList.h"
#include "ui/parts/UndoBar.h"

namespace pallet::ui {

/// The open organ's earlier states, and the file that holds all of the player's work.
class HistoryPage final : public Page {
public:
    explicit HistoryPage(Player& played);

    void refresh() override;
    void resized() override;
    void enter() override { ticks = 0; }
    void pickExport();

private:
    struct Row {
        juce::String time, cause, replaced;
    };

    void paintEntry(int index, juce::Graphics& g, layout::Box area);
    /// An entry is read when it first comes into sight.
    const Row& rowAt(int index);
    void goBack(bool undoesLaterOnes);

    Player& player;
    std::vector<std::string> names;
    std::map<std::string, Row> rows;
    unsigned ticks = 0;
    UndoBar undo;
    juce::Label explanation;
    RowList list{"Earlier states", 30};
    PushButton onlyThis{"Bring back what this replaced", [this] { goBack(false); }},
        allSince{"Go back to before this", [this] { goBack(true); }};
    PushButton exportAll{"Export all...", [this] { pickExport(); }}, importAll{"Import all..."};
    FilePicker picker;
};

} // namespace pallet::ui
