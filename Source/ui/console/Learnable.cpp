#include "ui/console/Learnable.h"

#include "player/LearnMenu.h"
#include "ui/Strings.h"

namespace pallet::ui {
namespace {

void addItems(juce::PopupMenu& menu, const std::vector<MenuItem>& items) {
    for (const MenuItem& item : items) {
        if (item.act) {
            menu.addItem(shown(item.label), item.enabled, item.ticked, item.act);
            continue;
        }
        juce::PopupMenu further;
        addItems(further, item.items);
        menu.addSubMenu(shown(item.label), further);
    }
}

} // namespace

std::vector<int> topToBottom(const Organ& organ) {
    std::vector<int> order(organ.manuals.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::ranges::stable_partition(order, [&](int manual) { return !organ.manuals[manual].pedal; });
    return order;
}

void showLearnMenu(juce::Component& control, const std::shared_ptr<LiveConsole>& console, MidiTarget target) {
    if (target.kind == MidiTarget::Kind::nothing)
        return;
    const bool keyboard = target.kind == MidiTarget::Kind::keyboard;
    juce::PopupMenu menu;
    menu.setLookAndFeel(&control.getLookAndFeel());
    menu.addSectionHeader(control.getTitle());
    addItems(menu, learnMenu(console, target));
    auto options = juce::PopupMenu::Options()
                       .withTargetComponent(control)
                       .withDeletionCheck(control)
                       .withStandardItemHeight(30);
    menu.showMenuAsync(keyboard ? options.withTargetScreenArea(control.getScreenBounds().withWidth(100))
                                : options);
}

} // namespace pallet::ui
