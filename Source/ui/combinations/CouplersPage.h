#pragma once

#include "ui/console/ConsoleButton.h"
#include "ui/parts/Page.h"
#include "ui/parts/Scroller.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// The added couplers of one keyboard at a time, each with a box to tick if it is to stand among the stops.
class CouplersPage final : public Page {
public:
    explicit CouplersPage(Desk& shared);

    /// Turns to a keyboard that has a coupler drawn out of sight, if there is one.
    void enter() override;
    void refresh() override;
    void resized() override;

private:
    struct Cell {
        Cell(Desk& desk, const Drawstop& stop, const char* face);

        const int control;
        ConsoleButton coupler;
        juce::ToggleButton isShown{"Show"};
    };
    struct Row {
        Text heading{engravedFont(17), colours::brass};
        std::deque<Cell> cells;
    };

    void choose(int keyboard);
    int arrange(int width);

    Desk& desk;
    const std::vector<int> keyboards;
    juce::ComboBox keyboardChoice;
    Text note;
    Scroller scroller{[this](int width) { return arrange(width); }};
    std::deque<Row> rows;
    Desk::Revision seen{};
};

} // namespace pallet::ui
