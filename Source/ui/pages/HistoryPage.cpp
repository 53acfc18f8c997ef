#include "ui/pages/HistoryPage.h"

#include "base/Text.h"

namespace pallet::ui {

HistoryPage::HistoryPage(Player& played) : player(played), undo(played.work(), subjects::all) {
    explanation.setFont(plainFont(15));
    explanation.setColour(juce::Label::textColourId, colours::muted);
    list.paintRow = [this](int index, juce::Graphics& g, layout::Box area) { paintEntry(index, g, area); };
    list.nameOfRow = [this](int index) { return rowAt(index).time + ", " + rowAt(index).cause; };
    list.onChoose = [this] {
        for (PushButton* button : {&onlyThis, &allSince})
            button->setEnabled(list.chosen() >= 0);
    };
    onlyThis.setTooltip("Everything else stays as it is now.");
    allSince.setTooltip("This change and all later ones are taken back. They stay in the history.");
    exportAll.setTooltip("One file with your work on every organ, for a backup or another computer");
    importAll.onClick = [this] {
        picker.pick(*this, FilePicker::Want::file, "Import all of a player's work", "*.json", {},
                    [this](const juce::File& file) { player.importWork(pathFromUtf8(pathOf(file))); });
    };
    addAll(*this, {&undo, &explanation, &list, &onlyThis, &allSince, &exportAll, &importAll});
    list.onChoose();
}

void HistoryPage::pickExport() {
    const auto name = juce::Time::getCurrentTime().formatted("Pallet %Y-%m-%d.json");
    picker.pick(*this, FilePicker::Want::newFile, "Export all of your work", "*.json",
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
    const std::string chosen = list.chosen() >= 0 ? names[list.chosen()] : "";
    names = std::move(now);
    rows.clear();
    list.setCount(countOf(names));
    list.deselectAllRows();
    if (const auto found = std::ranges::find(names, chosen); found != names.end())
        list.selectRow(static_cast<int>(found - names.begin()), true);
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

void HistoryPage::paintEntry(int index, juce::Graphics& g, layout::Box area) {
    const Row& row = rowAt(index);
    drawCell(g, row.time, layout::left(area, 164), colours::muted);
    drawCell(g, row.replaced, layout::right(area, area.getWidth() * 2 / 5), colours::muted);
    drawCell(g, row.cause, area, colours::ivory);
}

void HistoryPage::goBack(bool undoesLaterOnes) {
    if (list.chosen() >= 0)
        player.work().goBack(names[list.chosen()], undoesLaterOnes);
    ticks = 0;
}

void HistoryPage::resized() {
    auto area = getLocalBounds();
    undo.setBounds(layout::top(area));
    explanation.setBounds(layout::top(area, 22));
    auto buttons = layout::bottom(area);
    layout::fromLeft(buttons, {&onlyThis, &allSince});
    layout::fromRight(buttons, {&importAll, &exportAll});
    list.setBounds(area);
}

} // namespace pallet::ui
