#pragma once

#include "player/LearnMenu.h"
#include "ui/Strings.h"
#include "ui/parts/Look.h"

namespace pallet::ui {

inline void addItems(juce::PopupMenu& menu, const std::vector<MenuItem>& items) {
    for (const MenuItem& item : items) {
        juce::PopupMenu further;
        addItems(further, item.items);
        if (item.act)
            menu.addItem(shown(item.label), item.enabled, item.ticked, item.act);
        else
            menu.addSubMenu(shown(item.label), further);
    }
}

/// Nothing is done if that control has gone by the time of the choice.
inline juce::PopupMenu::Options under(juce::Component& control) {
    return juce::PopupMenu::Options()
        .withTargetComponent(control)
        .withDeletionCheck(control)
        .withStandardItemHeight(30);
}

inline void showMenu(const std::vector<MenuItem>& items, juce::Component& control) {
    juce::PopupMenu menu;
    addItems(menu, items);
    menu.showMenuAsync(under(control));
}

} // namespace pallet::ui
