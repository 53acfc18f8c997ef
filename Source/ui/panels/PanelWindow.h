#pragma once

#include "ui/panels/PanelView.h"
#include "ui/parts/Settling.h"

namespace pallet::ui {

/// A panel in a window of its own, or over a whole screen, which Escape or a button leaves.
class PanelWindow final : public juce::DocumentWindow {
public:
    PanelWindow(std::unique_ptr<PanelView> shownView, const Screens::Window& place);
    ~PanelWindow() override { clearContentComponent(); }

    void refresh();
    /// As the player has it now; none once it has been closed.
    [[nodiscard]] std::optional<Screens::Window> wanted() const;
    [[nodiscard]] bool coversScreen() const { return opened.wholeScreen; }

private:
    /// The panel, and on a whole screen the way out, which never lies over it.
    struct Content final : juce::Component {
        void resized() override;

        std::unique_ptr<PanelView> view;
        PushButton leave{"Leave"};
    };

    void closeButtonPressed() override { closed = true; }
    bool keyPressed(const juce::KeyPress& key) override;

    Content content;
    const Screens::Window opened;
    Settling settling;
    bool hasSettled = false, closed = false, escaped = false;
};

} // namespace pallet::ui
