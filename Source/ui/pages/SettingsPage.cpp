#include "ui/pages/SettingsPage.h"

#include "ui/Strings.h"

namespace pallet::ui {

SettingControl::Link linkTo(Player& player, const Setting& setting) {
    return {[&](double value) { player.set(setting, value); }, [&](bool held) { player.hold(setting, held); },
            [&](const std::string& path) { player.setPath(setting, path); }};
}

SettingsPage::SettingsPage(Player& played) : player(played) {
    for (const Setting* setting : settingsIn<Settings>())
        if (player.offers(*setting))
            settings.add(*setting, linkTo(player, *setting));
    for (const Setting* setting : settingsIn<LoadOptions>()) {
        const auto set = [this, setting](double value) {
            setting->in<LoadOptions>().write(draft, value);
            showDraft();
        };
        settings.add(*setting, {set});
    }
    settings.formOf(Setting::Group::loading).add("Ranks", rankChooser);
    settings.formOf(Setting::Group::loading).add("", reload);
    for (auto& [group, form] : settings.forms)
        content.addAndMakeVisible(form);
    viewport.setViewedComponent(&content, false);
    viewport.setScrollBarsShown(true, false);
    viewport.setWantsKeyboardFocus(false);
    addAndMakeVisible(viewport);
    showDraft();
    refresh();
}

void SettingsPage::refresh() {
    settings.show(player.settings());
    LoftStatus status = player.status();
    if (status.options == inForce && status.ranks == ranks)
        return;
    inForce = status.options;
    draft = inForce;
    ranks = std::move(status.ranks);
    showDraft();
}

void SettingsPage::showDraft() {
    settings.show(draft);
    const auto loaded = std::ranges::count_if(
        ranks, [&](const std::string& rank) { return !draft.unloadedRanks.contains(rank); });
    rankChooser.setButtonText(juce::String(loaded) + " of " + juce::String(ranks.size()) + " loaded");
    reload.setEnabled(draft != inForce);
}

void SettingsPage::chooseRanks() {
    juce::PopupMenu menu;
    menu.setLookAndFeel(&getLookAndFeel());
    for (const auto& rank : ranks)
        menu.addItem(shown(rank), true, !draft.unloadedRanks.contains(rank), [this, rank] {
            if (draft.unloadedRanks.erase(rank) == 0)
                draft.unloadedRanks.insert(rank);
            showDraft();
            chooseRanks(); // there is seldom only one
        });
    menu.showMenuAsync(juce::PopupMenu::Options().withTargetComponent(rankChooser).withDeletionCheck(*this));
}

/// The first half of the forms go on the left.
void SettingsPage::resized() {
    constexpr int gap = 8;
    std::array<std::vector<Form*>, 2> columns;
    std::array<int, 2> heights{-gap, -gap};
    for (auto& [group, form] : settings.forms) {
        const std::size_t side = 2 * columns[0].size() < settings.forms.size() ? 0 : 1;
        columns[side].push_back(&form);
        heights[side] += gap + form.naturalHeight();
    }
    viewport.setBounds(getLocalBounds());
    const int height = std::ranges::max(heights);
    content.setSize(getWidth() - (height > getHeight() ? viewport.getScrollBarThickness() + 4 : 0), height);
    auto left = content.getLocalBounds();
    const auto right = left.removeFromRight(left.getWidth() / 2).withTrimmedLeft(gap);
    for (std::size_t side = 0; side < columns.size(); ++side) {
        auto area = side == 0 ? left : right;
        for (Form* form : columns[side]) {
            form->setBounds(area.removeFromTop(form->naturalHeight()));
            area.removeFromTop(gap);
        }
    }
}

} // namespace pallet::ui
