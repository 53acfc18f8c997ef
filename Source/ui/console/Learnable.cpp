#include "ui/console/Learnable.h"

#include "ui/parts/Menus.h"

namespace pallet::ui {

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
    menu.addSectionHeader(control.getTitle());
    addItems(menu, learnMenu(console, target));
    const auto options = under(control);
    menu.showMenuAsync(keyboard ? options.withTargetScreenArea(control.getScreenBounds().withWidth(100))
                                : options);
}

} // namespace pallet::ui
