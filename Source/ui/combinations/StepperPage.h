#pragma once

#include "player/Player.h"
#include "player/Stepper.h"
#include "ui/combinations/FileBar.h"
#include "ui/parts/Page.h"
#include "ui/parts/RowList.h"
#include "ui/parts/Scroller.h"
#include "ui/parts/UndoBar.h"

namespace pallet::ui {

/// "Great: Principal 8', Octave 4'" for each division, with that between them.
juce::String describe(const std::vector<DrawnStops>& divisions, const char* separator);

/// The stepper's frames as a list. Choosing one changes no stop, and what changes the list is folded away.
class StepperPage final : public Page {
public:
    StepperPage(Stepper& frames, Player& player);

    void refresh() override;
    void leave() override;
    void resized() override;

private:
    void paintFrame(int number, juce::Graphics& g, layout::Box area) const;
    void showChosen();
    void keepName();
    void showEditing();
    /// Does that to the chosen frame, and then chooses the one so many further on.
    [[nodiscard]] std::function<void()> editing(std::function<void(int number)> change, int further = 0);

    Stepper& stepper;
    std::array<std::uint32_t, 3> seen{};
    int present = none;
    Stepper::Frame chosen; // as the box of its name was filled
    FileBar files;
    UndoBar undo;
    RowList list{"Frames", 40};
    Text heading{engravedFont(19), colours::brass}, drawn{plainFont(15), colours::ivory};
    TextBox name{"The frame's name", "A name, such as Hymn 2, last verse"};
    Scroller scroller{[this](int width) {
        drawn.setSize(width, drawn.heightAt(width));
        return drawn.getHeight();
    }};
    PushButton goTo{"Go to this frame"}, edit{"Edit the list", [this] { showEditing(); }};
    PushButton store{"Store here"}, insert{"Insert"}, copy{"Copy"}, up{"Move up"}, down{"Move down"},
        erase{"Delete"};
};

} // namespace pallet::ui
