#pragma once

#include "player/Player.h"
#include "ui/pages/JoinPlot.h"
#include "ui/parts/Page.h"

namespace pallet::ui {

/// The release inspector: the set's releases, worst first, and the plot of the one chosen or last let go.
class Inspector final : public Page, private juce::ListBoxModel {
public:
    Inspector(std::shared_ptr<LiveConsole> shared, Player& played);

    void refresh() override;
    void resized() override;

private:
    int getNumRows() override { return static_cast<int>(rows.size()); }
    juce::String getNameForRow(int row) override;
    void paintListBoxItem(int row, juce::Graphics& g, int width, int height, bool selected) override;
    void selectedRowsChanged(int row) override;
    void fillList();
    void plotChosen();

    std::shared_ptr<LiveConsole> console;
    Player& player;
    const Setting& alignment = settingWithId("alignment");
    std::vector<ReleaseFit> fits;
    std::vector<const ReleaseFit*> rows;
    std::optional<ReleaseFit> chosen;
    std::optional<double> chosenPosition;
    KeyUp seenKeyUp;
    int plottedAlignment = none;
    juce::uint32 plottedAtMs = 0;

    juce::TextEditor search;
    juce::ListBox list{"Releases, worst first", this};
    juce::ToggleButton follow{"Follow the last key"};
    std::array<PushButton, 3> modes{PushButton("Best"), PushButton("Table"), PushButton("Off")};
    juce::Label modesLabel{{}, "Alignment"};
    JoinPlot plot;
};

} // namespace pallet::ui
