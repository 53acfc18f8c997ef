#pragma once

#include "player/Player.h"
#include "ui/panels/PanelControls.h"
#include "ui/panels/PanelPainter.h"

namespace pallet::ui {

/// One of a set's panels, as large as fits. It repaints only what has moved.
class PanelView final : public juce::Component {
public:
    PanelView(Desk& shared, Player& played, const Panel& described, PictureShelf& pictures);

    void refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;
    /// Where the panel lies in it.
    [[nodiscard]] juce::Rectangle<int> panelArea() const {
        return onScreen({0, 0, panel.width, panel.height}).reduced(1);
    }

private:
    /// An element, and how it was last painted.
    struct Part {
        const PanelElement& element;
        const Drawstop* loading = nullptr; ///< until its pipes are ready, or for good if none speaks
        std::size_t picture = 0;
        bool added = false; ///< by Tutti or the crescendo
        std::string text;
        Keys::Lights keys{};
        std::unique_ptr<juce::Component> control;
        std::function<void(Part&)> follow; ///< brings it up to date when the console has changed

        [[nodiscard]] bool isFaint() const { return loading != nullptr || element.idle; }
    };

    void addButton(Part& part);
    void addShoe(Part& part);
    void addKeys(Part& part);
    void show(Part& part, std::size_t picture);
    void paintPart(PanelPainter& painter, const Part& part, juce::Graphics& g) const;
    [[nodiscard]] juce::Rectangle<int> onScreen(const Area& area) const;

    Desk& desk;
    Player& player;
    LiveConsole& console;
    const Panel& panel;
    PictureShelf& shelf;
    std::deque<Part> parts;
    ControlStates states;
    juce::AffineTransform placing;
    unsigned seenPictures = 0;
    Desk::Revision seen{};
};

} // namespace pallet::ui
