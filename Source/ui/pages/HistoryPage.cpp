#include "ui/pages/HistoryPage.h"

#include "base/Text.h"

namespace pallet::ui {

HistoryPage::HistoryPage(Player& played) : player(played), undo(played.work(), subjects::all) {
    explanation.setFont(plainFont(15));
    explanation.setColour(juce::Label::textColourId, colours::muted);
    list.setModel(this);
    list.setTitle("Earlier states");
    list.setRowHeight(28);
    list.setColour(juce::ListBox::backgroundColourId, colours::panel);
    onlyThis.setTooltip("Everything else stays as it is now.");
    allSince.setTooltip("This change and all later ones are taken back. They stay in the history.");
    exportAll.setTooltip("One file with your work on every organ, for a backup or another computer");
    importAll.onClick = [this] {
        picker.pick(FilePicker::Want::file, "Import all of a player's work", "*.json", {},
                    [this](const juce::File& file) { player.importWork(pathFromUtf8(pathOf(file))); });
    };
    for (Component* part : std::initializer_list<Component*>{&undo, &explanation, &list, &onlyThis, &allSince,
                                                             &exportAll, &importAll})
        addAndMakeVisible(part);
    selectedRowsChanged(none);
}

void HistoryPage::pickExport() {
    const auto name = juce::Time::getCurrentTime().formatted("Pallet %Y-%m-%d.json");
    picker.pick(FilePicker::Want::newFile, "Export all of your work", "*.json",
                juce::File::getSpecialLocation(juce::File::userHomeDirectory).getChildFile(name),
                [this](const juce::File& file) { player.exportWork(pathFromUtf8(pathOf(file))); });
}

void HistoryPage::refresh() {
    undo.refresh();
    if (constexpr unsigned halfASecond = 15; ticks++ % halfASecond != 0)
        return;
    auto now = player.history();
    explanation.setText(now.empty()
                            ? "Nothing has been changed on this organ yet."
                            : "Each change to this organ has kept what it replaced. The latest is first.",
                        juce::dontSendNotification);
    if (now == names)
        return;
    const int selected = list.getSelectedRow();
    const std::string chosen = selected >= 0 && selected < countOf(names) ? names[selected] : "";
    names = std::move(now);
    rows.clear();
    list.updateContent();
    list.deselectAllRows();
    if (const auto found = std::ranges::find(names, chosen); found != names.end())
        list.selectRow(static_cast<int>(found - names.begin()), true);
    list.repaint();
}

const HistoryPage::Row& HistoryPage::rowAt(int index) {
    const std::string name = index >= 0 && index < countOf(names) ? names[index] : "";
    const auto [row, isNew] = rows.try_emplace(name);
    if (!isNew || name.empty())
        return row->second;
    if (const auto entry = player.historyEntry(name))
        row->second = {juce::Time(1000 * entry->unixSeconds).formatted("%Y-%m-%d  %H:%M:%S"),
                       shown(printable(entry->cause)), shown(entry->summary())};
    else
        row->second.cause = "This entry cannot be read";
    return row->second;
}

void HistoryPage::paintListBoxItem(int index, juce::Graphics& g, int width, int height, bool selected) {
    const Row& row = rowAt(index);
    if (selected)
        g.fillAll(colours::line);
    auto area = juce::Rectangle(width, height).reduced(10, 0);
    g.setFont(plainFont(15));
    g.setColour(colours::muted);
    g.drawText(row.time, area.removeFromLeft(170), juce::Justification::centredLeft);
    g.drawText(row.replaced, area.removeFromRight(area.getWidth() * 2 / 5), juce::Justification::centredLeft);
    g.setColour(colours::ivory);
    g.drawText(row.cause, area.withTrimmedRight(10), juce::Justification::centredLeft);
}

void HistoryPage::selectedRowsChanged(int /*last*/) {
    for (PushButton* button : {&onlyThis, &allSince})
        button->setEnabled(list.getSelectedRow() >= 0);
}

void HistoryPage::goBack(bool undoesLaterOnes) {
    if (const int selected = list.getSelectedRow(); selected >= 0 && selected < countOf(names))
        player.work().goBack(names[selected], undoesLaterOnes);
    ticks = 0;
}

void HistoryPage::resized() {
    constexpr int gap = 6, height = 34;
    auto area = getLocalBounds();
    undo.setBounds(area.removeFromTop(height));
    explanation.setBounds(area.removeFromTop(height));
    auto buttons = area.removeFromBottom(height);
    for (PushButton* button : {&onlyThis, &allSince})
        button->setBounds(buttons.removeFromLeft(button->naturalWidth() + gap).withTrimmedRight(gap));
    for (PushButton* button : {&importAll, &exportAll})
        button->setBounds(buttons.removeFromRight(button->naturalWidth() + gap).withTrimmedLeft(gap));
    list.setBounds(area.withTrimmedBottom(gap));
}

} // namespace pallet::ui
