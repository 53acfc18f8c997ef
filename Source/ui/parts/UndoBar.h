#pragma once

#include "loft/WorkKeeper.h"
#include "ui/Strings.h"
#include "ui/parts/Layout.h"

namespace pallet::ui {

/// Undo and Redo, each saying what it will do.
class UndoBar final : public juce::Component {
public:
    UndoBar(WorkKeeper& kept, Subjects wanted) : keeper(kept), subjects(wanted) {
        for (PushButton* button : {&undo, &redo}) {
            button->setTitle(button->getButtonText());
            addAndMakeVisible(button);
        }
        refresh();
    }

    void refresh() {
        show(undo, keeper.toUndo(subjects));
        show(redo, keeper.toRedo(subjects));
    }

    void resized() override {
        auto area = getLocalBounds();
        undo.setBounds(layout::left(area, (getWidth() - layout::gap) / 2));
        redo.setBounds(area);
    }

private:
    static void show(PushButton& button, const std::string& cause) {
        button.setButtonText(button.getTitle() + (cause.empty() ? "" : ": " + shown(cause)));
        button.setDescription(shown(cause));
        button.setEnabled(!cause.empty());
    }

    WorkKeeper& keeper;
    const Subjects subjects;
    PushButton undo{"Undo", [this] { keeper.undo(subjects); }},
        redo{"Redo", [this] { keeper.redo(subjects); }};
};

} // namespace pallet::ui
