#pragma once

#include "player/Player.h"
#include "ui/parts/SettingForms.h"

namespace pallet::ui {

/// How a control works one of a session's settings.
SettingControl::Link linkTo(Player& player, const Setting& setting);

/// The session's settings, which act at once, and how the set is loaded, which waits for a button.
class SettingsPage final : public juce::Component {
public:
    explicit SettingsPage(Player& played);

    void refresh();
    void resized() override;

private:
    void chooseRanks();
    void showDraft();

    Player& player;
    LoadOptions inForce, draft;
    std::vector<std::string> ranks;
    juce::Component content;
    juce::Viewport viewport;
    SettingForms settings;
    PushButton rankChooser{"", [this] { chooseRanks(); }};
    PushButton reload{"Load again with these choices", [this] { player.changeOptions(draft); }};
};

} // namespace pallet::ui
