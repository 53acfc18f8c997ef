#pragma once

#include "player/Player.h"
#include "ui/console/Learnable.h"
#include "ui/parts/Page.h"
#include "ui/parts/Scroller.h"
#include "ui/parts/SettingForms.h"
#include "ui/parts/Text.h"

namespace pallet::ui {

/// How a control works one of a session's settings.
SettingControl::Link linkTo(Player& player, const Setting& setting);
/// These two add a menu to learn the setting's dial, if it has one.
SettingControl::Link learnable(SettingControl::Link link, const Setting& setting, Desk& desk);
SettingControl::Link linkTo(Player& player, const Setting& setting, Desk& desk);

/// The session's settings, which act at once, and the window's scale.
class SettingsPage final : public Page {
public:
    SettingsPage(Player& played, Desk& desk, WindowState& state);

    void refresh() override;
    void resized() override { scroller.setBounds(getLocalBounds()); }

private:
    int arrange(int width);

    Player& player;
    WindowState& window;
    Scroller scroller{[this](int width) { return arrange(width); }};
    SettingForms settings;
    Form windowForm{"Window"};
    juce::ComboBox scale;
    Text scaleInForce{plainFont(14)};
    int shownPercent = -1;
};

} // namespace pallet::ui
