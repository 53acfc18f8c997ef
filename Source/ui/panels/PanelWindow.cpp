#include "ui/panels/PanelWindow.h"

namespace pallet::ui {

PanelWindow::PanelWindow(std::unique_ptr<PanelView> shownView, const Screens::Window& place)
    : DocumentWindow(shownView->getTitle(), colours::ground, place.wholeScreen ? 0 : allButtons),
      opened(place) {
    content.view = std::move(shownView);
    content.view->setWantsKeyboardFocus(true); // or a click on the wood would give it to some shoe
    content.addAndMakeVisible(*content.view);
    content.addChildComponent(content.leave);
    content.leave.setVisible(place.wholeScreen);
    content.leave.setTooltip("Leave the whole screen");
    content.leave.onClick = [this] { escaped = true; };
    const juce::Rectangle bounds(place.x, place.y, place.width, place.height);
    const auto& displays = juce::Desktop::getInstance().getDisplays();
    const auto* display =
        displays.getDisplayForPoint(bounds.getCentre()); // or the nearest, if its own has gone
    if (place.wholeScreen)
        setTitleBarHeight(0);
    setUsingNativeTitleBar(!place.wholeScreen);
    setResizable(!place.wholeScreen, false);
    setContentNonOwned(&content, false);
    setBounds(display == nullptr  ? bounds
              : place.wholeScreen ? display->totalArea
                                  : bounds.constrainedWithin(display->userArea));
    if (place.wholeScreen) // the border is left off the screen
        setBounds(getBorderThickness().addedTo(getBounds()));
    setVisible(true);
    settling.begin(getBounds());
}

void PanelWindow::refresh() {
    content.view->refresh();
    hasSettled = !opened.wholeScreen && settling.follow(*this);
}

void PanelWindow::Content::resized() {
    leave.setBounds(getLocalBounds().removeFromTop(36).removeFromRight(leave.naturalWidth()).reduced(2));
    view->setBounds(getLocalBounds());
    if (leave.isVisible() && view->panelArea().intersects(leave.getBounds()))
        view->setBounds(getLocalBounds().withTop(leave.getBottom() + 2));
}

std::optional<Screens::Window> PanelWindow::wanted() const {
    if (closed)
        return std::nullopt;
    return !hasSettled ? Screens::Window{opened.x, opened.y, opened.width, opened.height,
                                         opened.wholeScreen && !escaped}
                       : Screens::Window{getX(), getY(), getWidth(), getHeight()};
}

bool PanelWindow::keyPressed(const juce::KeyPress& key) {
    escaped |= key == juce::KeyPress::escapeKey;
    return key == juce::KeyPress::escapeKey;
}

} // namespace pallet::ui
