#include "ui/MemoryForm.h"

#include "base/CodePage.h"
#include "plugin/Strings.h"

namespace pallet::ui {

MemoryForm::MemoryForm(Loft& shared) : loft(shared) {
    mode.addItemList({"Full: all in memory before it plays", "Compact: coded release tails",
                      "Auto: plays at once, and streams what does not fit"},
                     1);
    encoding.addItem("Work it out", 1);
    for (const CodePage& page : codePages())
        encoding.addItem(shown(page.region) + " (" + shown(page.name) + ")", encoding.getNumItems() + 1);
    limit.setNormalisableRange({0, 256, 0.1, 0.3});
    limit.textFromValueFunction = [](double gigabytes) {
        return gigabytes > 0 ? juce::String(gigabytes, 1) + " GB" : "What is free";
    };
    limit.setTextBoxStyle(juce::Slider::TextBoxRight, false, 100, 26);
    mode.onChange = encoding.onChange = limit.onValueChange = cache.onClick = [this] {
        draft.memory = static_cast<MemoryMode>(mode.getSelectedItemIndex());
        draft.memoryLimitBytes = static_cast<std::uint64_t>(std::round(limit.getValue() * 1e9));
        const int page = encoding.getSelectedItemIndex() - 1;
        draft.encoding = page < 0 ? "" : codePages()[page].name;
        draft.useCache = cache.getToggleState();
        showDraft();
    };
    form.add("Memory", mode);
    form.add("Limit", limit);
    form.add("Ranks", rankChooser);
    form.add("Encoding", encoding);
    form.add("", cache);
    form.add("", reload);
}

void MemoryForm::refresh(const Loft::Status& status) {
    if (status.options == inForce && status.ranks == ranks)
        return;
    draft = inForce = status.options;
    ranks = status.ranks;
    showDraft();
}

void MemoryForm::showDraft() {
    mode.setSelectedItemIndex(static_cast<int>(draft.memory), juce::dontSendNotification);
    limit.setValue(static_cast<double>(draft.memoryLimitBytes) / 1e9, juce::dontSendNotification);
    limit.updateText();
    const auto page = std::ranges::find(codePages(), draft.encoding, &CodePage::name);
    encoding.setSelectedItemIndex(
        page == codePages().end() ? 0 : static_cast<int>(page - codePages().begin()) + 1,
        juce::dontSendNotification);
    cache.setToggleState(draft.useCache, juce::dontSendNotification);
    const auto loaded = std::ranges::count_if(
        ranks, [&](const std::string& rank) { return !draft.unloadedRanks.contains(rank); });
    rankChooser.setButtonText(juce::String(loaded) + " of " + juce::String(ranks.size()) + " loaded");
    reload.setEnabled(draft != inForce);
}

void MemoryForm::chooseRanks() {
    juce::PopupMenu menu;
    menu.setLookAndFeel(&form.getLookAndFeel());
    for (const auto& rank : ranks)
        menu.addItem(shown(rank), true, !draft.unloadedRanks.contains(rank), [this, rank] {
            if (draft.unloadedRanks.erase(rank) == 0)
                draft.unloadedRanks.insert(rank);
            showDraft();
            chooseRanks(); // there is seldom only one
        });
    menu.showMenuAsync(juce::PopupMenu::Options().withTargetComponent(rankChooser).withDeletionCheck(form));
}

} // namespace pallet::ui
