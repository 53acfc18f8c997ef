#include "ui/panels/PanelWindow.h"

namespace pallet::ui {

PanelWindow::PanelWindow(std::unique_ptr<PanelView> shownView, const Screens::Window& place)
    : DocumentWindow(shownView->getTitle(), colours::ground, place.wholeScreen ? 0 : allButtons),
      view(std::move(shownView)), opened(place) {
    const juce::Rectangle bounds(place.x, place.y, place.width, place.height);
    const auto& displays = juce::Desktop::getInstance().getDisplays();
    const auto* display =
        displays.getDisplayForPoint(bounds.getCentre()); // or the nearest, if its own has gone
    if (place.wholeScreen)
        setTitleBarHeight(0);
    setUsingNativeTitleBar(!place.wholeScreen);
    setResizable(!place.wholeScreen, false);
    setContentNonOwned(view.get(), false);
    setBounds(display == nullptr  ? bounds
              : place.wholeScreen ? display->totalArea
                                  : bounds.constrainedWithin(display->userArea));
    if (place.wholeScreen) // the border is left off the screen
        setBounds(getBorderThickness().addedTo(getBounds()));
    setVisible(true);
}

std::optional<Screens::Window> PanelWindow::wanted() const {
    if (closed)
        return std::nullopt;
    return opened.wholeScreen ? Screens::Window{opened.x, opened.y, opened.width, opened.height, !escaped}
                              : Screens::Window{getX(), getY(), getWidth(), getHeight()};
}

bool PanelWindow::keyPressed(const juce::KeyPress& key) {
    escaped |= key == juce::KeyPress::escapeKey;
    return key == juce::KeyPress::escapeKey;
}

} // namespace pallet::ui
