#include "ui/console/Learnable.h"

#include "ui/parts/Menus.h"

namespace pallet::ui {
namespace {

/// A tap has to last for long enough that the engine sees it, however long its blocks are.
void letGoLater(const juce::Component::SafePointer<juce::Button>& button,
                const std::weak_ptr<LiveConsole>& console, int control) {
    constexpr int tapMs = 100;
    juce::Timer::callAfterDelay(tapMs, [=] {
        if (button != nullptr && button->isMouseButtonDown())
            letGoLater(button, console, control);
        else if (const auto alive = console.lock())
            alive->registration.draw(control, false);
    });
}

} // namespace

bool holdIfItSpringsBack(juce::Button& button, const std::shared_ptr<LiveConsole>& console,
                         MidiTarget target) {
    if (!console->handles.springsBack(target))
        return false;
    console->registration.draw(target.index, true);
    letGoLater(&button, console, target.index);
    return true;
}

MenuOpener learnMenuOpener(Desk& desk, MidiTarget target) {
    return [&desk, target](juce::Component& control, const juce::MouseEvent& event) {
        const bool opens = event.mods.isPopupMenu() || desk.choosingToLearn;
        if (opens)
            showLearnMenu(control, desk.console, target);
        return opens;
    };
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
