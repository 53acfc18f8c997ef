#include "ui/MemoryForm.h"

#include "plugin/Strings.h"

namespace pallet::ui {

MemoryForm::MemoryForm(Loft& shared) : loft(shared) {
    mode.addItemList({"Full: lossless", "Compact: coded release tails"}, 1);
    limit.setNormalisableRange({0, 256, 0.1, 0.3});
    limit.textFromValueFunction = [](double gigabytes) {
        return gigabytes > 0 ? juce::String(gigabytes, 1) + " GB" : "What is free";
    };
    limit.setTextBoxStyle(juce::Slider::TextBoxRight, false, 100, 26);
    mode.onChange = limit.onValueChange = cache.onClick = [this] {
        draft.memory = static_cast<MemoryMode>(mode.getSelectedItemIndex());
        draft.memoryLimitBytes = static_cast<std::uint64_t>(std::round(limit.getValue() * 1e9));
        draft.useCache = cache.getToggleState();
        showDraft();
    };
    form.add("Mode", mode);
    form.add("Limit", limit);
    form.add("Ranks", rankChooser);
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
