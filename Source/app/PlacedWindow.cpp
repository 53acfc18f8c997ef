#include "app/PlacedWindow.h"

namespace pallet::app {
namespace {

constexpr int ticksToSettle = 5;

/// Or the nearest, if its own has gone.
const juce::Displays::Display& displayOf(juce::Rectangle<int> bounds) {
    return *juce::Desktop::getInstance().getDisplays().getDisplayForPoint(bounds.getCentre());
}

} // namespace

void PlacedWindow::open(ui::MainView& view) {
    const WindowState& state = view.window;
    const auto size = view.getLocalBounds();
    usualBounds = state.width > 0 ? size.withPosition(state.x, state.y)
                                  : size.withCentre(displayOf({}).userArea.getCentre());
    usualBounds = usualBounds.constrainedWithin(displayOf(usualBounds).userArea);
    setUsingNativeTitleBar(true);
    setResizable(true, false);
    setContentNonOwned(&view, false);
    setResizeLimits(ui::MainView::leastSize.x, ui::MainView::leastSize.y, ui::MainView::mostSize.x,
                    ui::MainView::mostSize.y);
    setBounds(usualBounds);
    setVisible(true);
    if (state.wholeScreen)
        coverScreen(true);
    else if (state.maximised)
        setFullScreen(true);
    settlingTicks = ticksToSettle;
}

void PlacedWindow::coverScreen(bool wanted) {
    coversScreen = wanted;
    settlingTicks = ticksToSettle;
    const auto screen = displayOf(getBounds()).totalArea;
    if (!wanted)
        juce::Desktop::getInstance().setKioskModeComponent(nullptr);
    setUsingNativeTitleBar(!wanted);
    if (wanted)
        juce::Desktop::getInstance().setKioskModeComponent(this, false);
    setBounds(wanted ? screen : usualBounds);
    toFront(true);
}

void PlacedWindow::follow(WindowState& state) {
    if (state.wholeScreen != coversScreen)
        coverScreen(state.wholeScreen);
    if (coversScreen || isMinimised())
        return;
    state.maximised = isFullScreen();
    if (settlingTicks > 0) {
        // The title bar's size is known only now, and the window would creep by that much at each start.
        if (--settlingTicks == 2 && !state.maximised)
            setBounds(usualBounds);
    } else if (!state.maximised) {
        usualBounds = getBounds();
    }
    state.x = usualBounds.getX();
    state.y = usualBounds.getY();
    state.width = usualBounds.getWidth();
    state.height = usualBounds.getHeight();
}

} // namespace pallet::app
