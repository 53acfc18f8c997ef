#pragma once

#include "ui/MainView.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace pallet {

/// The window, in the frame that a host asks for.
class Editor final : public juce::AudioProcessorEditor {
public:
    /// `lastSize` is where its size is kept between one opening and the next.
    Editor(juce::AudioProcessor& owner, Player& player, juce::Point<int>& lastSize)
        : AudioProcessorEditor(owner), keptSize(lastSize), view(player) {
        const auto size = keptSize.isOrigin() ? ui::MainView::usualSize : keptSize;
        addAndMakeVisible(view);
        setResizable(true, true);
        setResizeLimits(ui::MainView::leastSize.x, ui::MainView::leastSize.y, ui::MainView::mostSize.x,
                        ui::MainView::mostSize.y);
        setSize(size.x, size.y);
    }

    void resized() override {
        keptSize = {getWidth(), getHeight()};
        view.setBounds(getLocalBounds());
    }

private:
    juce::Point<int>& keptSize;
    ui::MainView view;
};

} // namespace pallet
