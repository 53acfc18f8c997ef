#include "ui/pages/LoadingPage.h"

#include "ui/pages/SettingsPage.h"

namespace pallet::ui {
namespace {

constexpr int tickWidth = 30;

/// Full, empty, or half full for some.
void paintTick(juce::Graphics& g, layout::Box& area, int loaded, int all) {
    const auto box = area.removeFromLeft(tickWidth).withWidth(20).withSizeKeepingCentre(20, 20).toFloat();
    g.setColour(colours::muted);
    g.drawRoundedRectangle(box, 4, 1);
    g.setColour(colours::brass);
    if (loaded > 0)
        g.fillRoundedRectangle(box.reduced(4, loaded == all ? 4 : 8), 2);
}

} // namespace

LoadingPage::LoadingPage(Player& played, Desk& desk) : player(played) {
    for (const Setting* setting : settingsIn<LoadOptions>()) {
        const SettingControl::Link link{[this, setting](double value) {
            setting->in<LoadOptions>().write(draft, value);
            showDraft();
        }};
        settings.add(*setting, learnable(link, *setting, desk));
    }
    makeLists();
    groupHeading.say("What is loaded");
    summary.setJustificationType(juce::Justification::topLeft);
    addAll(*this, {&settings.formOf(Setting::Group::loading), &summary, &reload, &groupHeading, &groupList,
                   &rankHeading, &rankList});
    showDraft();
}

void LoadingPage::makeLists() {
    const auto tally = [this](const RankGroup& group) {
        constexpr std::array kinds{"Perspective, ", "Division, ", ""};
        return kinds[static_cast<std::size_t>(group.kind)] +
               juce::String(group.countLoaded(draft.unloadedRanks)) + " of " +
               shown(counted(countOf(group.labels), "rank"));
    };
    groupList.nameOfRow = [this, tally](int row) {
        return shown(groups[row].title) + ": " + tally(groups[row]);
    };
    groupList.paintRow = [this, tally](int row, juce::Graphics& g, layout::Box area) {
        const RankGroup& group = groups[row];
        paintTick(g, area, group.countLoaded(draft.unloadedRanks), countOf(group.labels));
        drawCell(g, shown(group.title), area.removeFromTop(24).withTrimmedTop(4), colours::ivory);
        drawCell(g, tally(group), area.withTrimmedBottom(3), colours::muted, plainFont(13));
    };
    groupList.onChoose = [this] { showDraft(); };
    groupList.onOpen = [this](int row) {
        groups[row].toggle(draft.unloadedRanks);
        showDraft();
    };
    groupList.onClick = [this](int row, int x) {
        if (x < tickWidth + 10)
            groupList.onOpen(row);
    };
    const auto isLoaded = [this](int row) {
        return !draft.unloadedRanks.contains(chosenGroup().labels[row]);
    };
    rankList.nameOfRow = [this, isLoaded](int row) {
        return shown(chosenGroup().labels[row]) + (isLoaded(row) ? "" : ", left out");
    };
    rankList.paintRow = [this, isLoaded](int row, juce::Graphics& g, layout::Box area) {
        paintTick(g, area, isLoaded(row) ? 1 : 0, 1);
        g.setColour(isLoaded(row) ? colours::ivory : colours::muted);
        g.setFont(plainFont(14));
        g.drawFittedText(shown(chosenGroup().labels[row]), area, juce::Justification::centredLeft, 2, 0.8f);
    };
    rankList.onOpen = [this](int row) {
        RankGroup{.labels = {chosenGroup().labels[row]}}.toggle(draft.unloadedRanks);
        showDraft();
    };
    rankList.onClick = [this](int row, int /*x*/) { rankList.onOpen(row); };
}

void LoadingPage::refresh() {
    const LoftStatus status = player.status();
    if (status.options == inForce && status.ranks == known)
        return;
    inForce = draft = status.options;
    known = status.ranks;
    rankList.setCount(0);
    groupList.deselectAllRows();
    groups = known ? *known : std::vector<RankGroup>();
    groupList.setCount(countOf(groups));
    groupList.selectRow(0);
    showDraft();
}

void LoadingPage::showDraft() {
    settings.show(draft);
    int loaded = 0, all = 0;
    for (const RankGroup& group : groups)
        if (group.kind != RankGroup::Kind::perspective) {
            loaded += group.countLoaded(draft.unloadedRanks);
            all += countOf(group.labels);
        }
    summary.say(juce::String(loaded) + " of " + shown(counted(all, "rank")) +
                " will be loaded. A rank that is left out takes no memory. It is silent, also in stops that "
                "borrow its pipes.");
    rankHeading.say(groups.empty() ? "" : shown(chosenGroup().title));
    rankList.setCount(groups.empty() ? 0 : countOf(chosenGroup().labels));
    groupList.repaint();
    reload.setEnabled(draft != inForce);
}

void LoadingPage::resized() {
    auto area = getLocalBounds();
    auto side = layout::left(area, getWidth() * 9 / 20);
    Form& form = settings.formOf(Setting::Group::loading);
    form.labelWidth = 76;
    form.setBounds(layout::top(side, form.naturalHeight()));
    reload.setBounds(layout::top(side, 40));
    summary.setBounds(side);
    side = layout::left(area, area.getWidth() * 9 / 20);
    groupHeading.setBounds(layout::top(side, 28));
    groupList.setBounds(side);
    rankHeading.setBounds(layout::top(area, 28));
    rankList.setBounds(area);
}

} // namespace pallet::ui
