#pragma once

#include "ui/parts/Tabs.h"
#include "ui/parts/UndoBar.h"
#include "ui/voicing/PipesPage.h"
#include "ui/voicing/SpeakersPage.h"

namespace pallet::ui {

/// The pipes, or the speakers and the wind, under one Undo.
class VoicingPage final : public Tabs {
public:
    explicit VoicingPage(std::shared_ptr<VoicingEdits> shared)
        : Tabs(Bar::above, {"Pipes", "Speakers and wind"}), edits(std::move(shared)) {
        share(undo);
        put("Pipes", pipes);
        put("Speakers and wind", speakers);
    }

    void refresh() override {
        Tabs::refresh();
        undo.refresh();
    }

private:
    std::shared_ptr<VoicingEdits> edits;
    PipesPage pipes{*edits};
    SpeakersPage speakers{*edits};
    UndoBar undo{edits->keeper, subjects::voicing};
};

} // namespace pallet::ui
