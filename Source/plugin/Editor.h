#pragma once

#include "ui/MainView.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace pallet {

/// The window, in the frame that a host asks for.
class Editor final : public juce::AudioProcessorEditor {
public:
    Editor(juce::AudioProcessor& owner, Player& player) : AudioProcessorEditor(owner), view(player) {
        setSize(view.getWidth(), view.getHeight());
        addAndMakeVisible(view);
        setResizable(true, true);
        setResizeLimits(ui::MainView::leastSize.x, ui::MainView::leastSize.y, ui::MainView::mostSize.x,
                        ui::MainView::mostSize.y);
    }

    void resized() override {
        view.window.width = getWidth();
        view.window.height = getHeight();
        view.setBounds(getLocalBounds());
    }

private:
    ui::MainView view;
};

} // namespace pallet
