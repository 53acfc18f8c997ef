#include "ui/pages/SettingsPage.h"

#include "ui/Strings.h"

namespace pallet::ui {

SettingControl::Link linkTo(Player& player, const Setting& setting) {
    return {[&](double value) { player.set(setting, value); }, [&](bool held) { player.hold(setting, held); },
            [&](const std::string& path) { player.setPath(setting, path); }};
}

SettingControl::Link learnable(SettingControl::Link link, const Setting& setting, Desk& desk) {
    if (const auto dial = dialOf(setting))
        link.opensMenu = learnMenuOpener(desk, {MidiTarget::Kind::dial, *dial});
    return link;
}

SettingControl::Link linkTo(Player& player, const Setting& setting, Desk& desk) {
    return learnable(linkTo(player, setting), setting, desk);
}

SettingsPage::SettingsPage(Player& played, Desk& desk, WindowState& state) : player(played), window(state) {
    for (const Setting* setting : settingsIn<Settings>())
        if (player.offers(*setting) && setting->shown.group != Setting::Group::ownTemperament)
            settings.add(*setting, linkTo(player, *setting, desk));
    // An item's ID is one more than its value, as 0 is no ID.
    scale.addItem("To suit the window's size", 1);
    for (const int percent : {75, 100, 125, 150, 200, 250, 300})
        scale.addItem(juce::String(percent) + " %", percent + 1);
    scale.onChange = [this] { window.scalePercent = scale.getSelectedId() - 1; };
    windowForm.add("Scale", scale);
    windowForm.add("", scaleInForce);
    scaleInForce.setWantsKeyboardFocus(false);
    for (auto& [group, form] : settings.forms)
        scroller.content.addAndMakeVisible(form);
    scroller.content.addAndMakeVisible(windowForm);
    addAndMakeVisible(scroller);
}

void SettingsPage::refresh() {
    settings.show(player.settings());
    const int percent = juce::roundToInt(100 * findParentComponentOfClass<Sheet>()->getTransform().mat00);
    scaleInForce.say("It is " + juce::String(percent) + " %" +
                     (percent < window.scalePercent ? ", the most that fits in this window." : " now."));
    if (std::exchange(shownPercent, window.scalePercent) != window.scalePercent)
        scale.setSelectedId(shownPercent + 1, juce::dontSendNotification);
}

/// Each form goes under the shorter of two columns.
int SettingsPage::arrange(int width) {
    const int columnWidth = (width - layout::gap) / 2;
    std::array<int, 2> heights{};
    const auto place = [&](Form& form) {
        const int side = heights[1] < heights[0] ? 1 : 0;
        form.setBounds(side * (width - columnWidth), heights[side], columnWidth, form.naturalHeight());
        heights[side] = form.getBottom() + layout::gap;
    };
    for (auto& [group, form] : settings.forms)
        place(form);
    place(windowForm);
    return std::ranges::max(heights) - layout::gap;
}

} // namespace pallet::ui
