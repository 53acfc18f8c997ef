#pragma once

#include "ui/parts/UndoBar.h"
#include "ui/voicing/PipesPage.h"
#include "ui/voicing/SpeakersPage.h"

namespace pallet::ui {

/// The pipes, or the speakers and the wind, under one Undo.
class VoicingPage final : public juce::Component {
public:
    explicit VoicingPage(std::shared_ptr<VoicingEdits> shared) : edits(std::move(shared)) {
        for (PushButton* tab : {&pipesTab, &speakersTab})
            tab->lookLikeTab();
        for (Component* part :
             std::initializer_list<Component*>{&pipesTab, &speakersTab, &undo, &pipes, &speakers})
            addAndMakeVisible(part);
        turnTo(true);
    }

    void refresh() {
        pipes.refresh();
        speakers.refresh();
        undo.refresh();
    }

    void resized() override {
        auto area = getLocalBounds();
        auto top = area.removeFromTop(32).withTrimmedBottom(6);
        for (PushButton* tab : {&pipesTab, &speakersTab})
            tab->setBounds(top.removeFromLeft(tab->naturalWidth()));
        undo.setBounds(top.removeFromRight(std::min(top.getWidth() - 12, 720)));
        pipes.setBounds(area);
        speakers.setBounds(area);
    }

private:
    void turnTo(bool toPipes) {
        pipes.setVisible(toPipes);
        speakers.setVisible(!toPipes);
        pipesTab.setToggleState(toPipes, juce::dontSendNotification);
        speakersTab.setToggleState(!toPipes, juce::dontSendNotification);
    }

    std::shared_ptr<VoicingEdits> edits;
    PipesPage pipes{*edits};
    SpeakersPage speakers{*edits};
    PushButton pipesTab{"Pipes", [this] { turnTo(true); }},
        speakersTab{"Speakers and wind", [this] { turnTo(false); }};
    UndoBar undo{edits->keeper, subjects::voicing};
};

} // namespace pallet::ui
