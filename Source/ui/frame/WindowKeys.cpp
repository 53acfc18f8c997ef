#include "ui/frame/WindowKeys.h"

namespace pallet::ui {

WindowKeys::WindowKeys(juce::Component& served, std::function<void(bool forward)> step,
                       std::function<bool()> arrowsStep)
    : view(served), onStep(std::move(step)), pageLeavesArrows(std::move(arrowsStep)) {
    juce::Desktop::getInstance().addFocusChangeListener(this);
    view.addMouseListener(this, true);
    followWindow();
}

WindowKeys::~WindowKeys() {
    view.removeMouseListener(this);
    juce::Desktop::getInstance().removeFocusChangeListener(this);
    listenTo(focused, nullptr);
    listenTo(window, nullptr);
}

void WindowKeys::listenTo(Listened& place, juce::Component* wanted) {
    if (place != nullptr)
        place->removeKeyListener(this);
    place = wanted;
    for (juce::Component* each : {window.getComponent(), focused.getComponent()})
        if (each != nullptr)
            each->addKeyListener(this);
}

void WindowKeys::followWindow() {
    listenTo(window, view.getTopLevelComponent());
}

void WindowKeys::serveToo(juce::Component& other) {
    std::erase(others, nullptr);
    others.emplace_back(&other);
    other.addKeyListener(this);
    other.addMouseListener(this, true);
}

bool WindowKeys::isInOthers(juce::Component* part) const {
    return part != nullptr &&
           std::ranges::count(others, part->getTopLevelComponent(), &Listened::getComponent) > 0;
}

void WindowKeys::globalFocusChanged(juce::Component* now) {
    listenTo(focused, view.isParentOf(now) || (isInOthers(now) && !now->isOnDesktop()) ? now : nullptr);
}

/// A click elsewhere ends the typing. And JUCE gives the keyboard to the first control of whatever blank area
/// is clicked, which could be a box that would then keep the arrows.
void WindowKeys::mouseDown(const juce::MouseEvent& event) {
    tabbed = false;
    if (juce::Component::getCurrentlyModalComponent() != nullptr)
        return;
    juce::Component* now = juce::Component::getCurrentlyFocusedComponent();
    const bool wasClicked =
        now == event.eventComponent || (now != nullptr && now->isParentOf(event.eventComponent));
    if (view.isParentOf(now) && !wasClicked &&
        (now != focused || dynamic_cast<juce::TextEditor*>(now) != nullptr))
        view.grabKeyboardFocus();
}

bool WindowKeys::takesArrows(juce::Component* origin) const {
    if (isInOthers(origin))
        return !tabbed;
    const auto* box = dynamic_cast<juce::TextEditor*>(juce::Component::getCurrentlyFocusedComponent());
    return pageLeavesArrows() && !tabbed && (box == nullptr || box->isReadOnly());
}

bool WindowKeys::keyPressed(const juce::KeyPress& key, juce::Component* origin) {
    using Key = juce::KeyPress;
    if (juce::Component::getCurrentlyModalComponent() !=
        nullptr) // a dialog or a menu has its own use for them
        return false;
    const int code = key.getKeyCode();
    tabbed = code == Key::tabKey || (tabbed && code != Key::escapeKey);
    const bool isArrow =
        key == Key::rightKey || key == Key::downKey || key == Key::leftKey || key == Key::upKey;
    if (key != Key::pageDownKey && key != Key::pageUpKey && !(isArrow && takesArrows(origin)))
        return origin == window && origin != &view && !view.hasKeyboardFocus(true) && view.keyPressed(key);
    // A foot that rests on its pedal makes the key repeat. A host may keep the key-up, so a pause ends that
    // too.
    constexpr juce::uint32 longestRepeatMs = 1000;
    const juce::uint32 nowMs = juce::Time::getMillisecondCounter();
    if (code != heldKey || nowMs - heldAtMs > longestRepeatMs)
        onStep(code == Key::pageDownKey || code == Key::rightKey || code == Key::downKey);
    heldKey = code;
    heldAtMs = nowMs;
    return true;
}

bool WindowKeys::keyStateChanged(bool isDown, juce::Component* /*origin*/) {
    heldKey = isDown ? heldKey : 0;
    return false;
}

} // namespace pallet::ui
