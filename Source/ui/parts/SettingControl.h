#pragma once

#include "settings/Setting.h"
#include "ui/parts/WithMenu.h"

namespace pallet::ui {

/// The slider, list, tick box or file button that a row of the table of settings asks for.
class SettingControl {
public:
    /// What is done when the player works it.
    struct Link {
        std::function<void(double)> set;
        std::function<void(bool held)> hold;
        std::function<void(const std::string&)> setPath;
        MenuOpener opensMenu;
    };

    SettingControl(const Setting& described, Link itsLink);

    [[nodiscard]] juce::Component& component() const { return *control; }
    /// Empty for a tick box, which carries its own words.
    [[nodiscard]] juce::String label() const;

    /// Only a change made elsewhere is shown, or it would undo a choice that the control has yet to report.
    void show(double value);
    void show(const std::string& path);

    const Setting& setting;

private:
    [[nodiscard]] bool isTick() const { return setting.kind == Setting::Kind::onOff || setting.shown.asTick; }
    void report(double value);
    void makeTick();
    void makeList();
    void makeSlider();
    void chooseFile();

    const Link link;
    std::optional<double> shownValue;
    std::function<void(double)> display;
    FilePicker picker;
    std::unique_ptr<juce::Component> control;
};

} // namespace pallet::ui
