#pragma once

#include "ui/parts/Look.h"

namespace pallet::ui {

/// Returns true if the press has opened a menu.
using MenuOpener = std::function<bool(juce::Component&, const juce::MouseEvent&)>;

/// A control that is not worked by a press that opens its menu.
template <class Base>
class WithMenu : public Base {
public:
    template <class... Arguments>
    explicit WithMenu(MenuOpener opener, Arguments&&... arguments)
        : Base(std::forward<Arguments>(arguments)...), opensMenu(std::move(opener)) {}

    void mouseDown(const juce::MouseEvent& event) override {
        pressOpenedMenu = opensMenu && opensMenu(*this, event);
        if (!pressOpenedMenu)
            Base::mouseDown(event);
    }

    void mouseDrag(const juce::MouseEvent& event) override {
        if (!pressOpenedMenu)
            Base::mouseDrag(event);
    }

    void mouseUp(const juce::MouseEvent& event) override {
        if (!pressOpenedMenu)
            Base::mouseUp(event);
    }

private:
    const MenuOpener opensMenu;
    bool pressOpenedMenu = false;
};

} // namespace pallet::ui
