#pragma once

#include "panel/Panel.h"
#include "ui/console/Keys.h"

namespace pallet::ui {

/// The part of a panel's element that takes the mouse, the keyboard and a screen reader. It draws nothing:
/// the PanelView paints all that lies there, in the builder's order.
template <class Base>
class OnPanel : public Learnable<Base> {
public:
    template <class... Arguments>
    OnPanel(Desk& shared, const PanelElement& placed, Arguments&&... arguments)
        : Learnable<Base>(shared, placed.target, std::forward<Arguments>(arguments)...), element(placed) {}

    void paint(juce::Graphics& /*g*/) override {}
    bool hitTest(int x, int y) override {
        const auto point = onPanel(juce::Point(x, y).toFloat() + juce::Point(0.5f, 0.5f));
        return element.isHit(point.x, point.y);
    }

protected:
    /// It covers the element's `mouse` area.
    [[nodiscard]] juce::Point<int> onPanel(juce::Point<float> own) const {
        const Area& area = element.mouse;
        return {area.x + static_cast<int>(std::floor(own.x * static_cast<float>(area.width) /
                                                     static_cast<float>(std::max(1, this->getWidth())))),
                area.y + static_cast<int>(std::floor(own.y * static_cast<float>(area.height) /
                                                     static_cast<float>(std::max(1, this->getHeight()))))};
    }

    const PanelElement& element;
};

using PanelButton = OnPanel<PushButton>;
using PanelShoe = OnPanel<juce::Slider>;

class PanelKeys final : public OnPanel<Keys> {
public:
    PanelKeys(Desk& shared, const PanelElement& placed)
        : OnPanel(shared, placed, *shared.console, placed.target.index) {}

private:
    [[nodiscard]] int noteAt(juce::Point<float> point) const override {
        const auto place = onPanel(point);
        return element.noteAt(place.x, place.y);
    }
};

} // namespace pallet::ui
