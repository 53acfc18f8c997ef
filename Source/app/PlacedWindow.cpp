#include "app/PlacedWindow.h"

#if JUCE_LINUX
#include <xcb/xcb.h>
#endif

namespace pallet::app {
namespace {

/// Or the nearest, if its own has gone.
const juce::Displays::Display& displayOf(juce::Rectangle<int> bounds) {
    return *juce::Desktop::getInstance().getDisplays().getDisplayForPoint(bounds.getCentre());
}

/// JUCE does not tell an X11 desktop, whose own bars would then lie over the window.
void declareWholeScreen([[maybe_unused]] const juce::Component& window) {
#if JUCE_LINUX
    const std::unique_ptr<xcb_connection_t, decltype(&xcb_disconnect)> display(xcb_connect(nullptr, nullptr),
                                                                               xcb_disconnect);
    if (xcb_connection_has_error(display.get()) != 0)
        return;
    const auto atom = [&](std::string_view name) -> xcb_atom_t {
        const auto question =
            xcb_intern_atom(display.get(), 0, static_cast<std::uint16_t>(name.size()), name.data());
        const std::unique_ptr<xcb_intern_atom_reply_t, decltype(&std::free)> reply(
            xcb_intern_atom_reply(display.get(), question, nullptr), std::free);
        return reply ? reply->atom : 0;
    };
    constexpr std::uint32_t addState = 1, byApplication = 1;
    const xcb_client_message_event_t message{
        XCB_CLIENT_MESSAGE,
        32,
        0,
        static_cast<xcb_window_t>(reinterpret_cast<std::uintptr_t>(window.getWindowHandle())),
        atom("_NET_WM_STATE"),
        {.data32 = {addState, atom("_NET_WM_STATE_FULLSCREEN"), 0, byApplication}}};
    const auto sent = xcb_send_event_checked(
        display.get(), 0, xcb_setup_roots_iterator(xcb_get_setup(display.get())).data->root,
        XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY,
        reinterpret_cast<const char*>(&message));
    std::free(xcb_request_check(display.get(), sent)); // so that it has arrived before the connection closes
#endif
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
    else
        settling.begin(usualBounds);
}

void PlacedWindow::coverScreen(bool wanted) {
    coversScreen = wanted;
    ticksSinceCovered = 0;
    settling.begin(usualBounds);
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
    if (constexpr int shownByThen = 3; coversScreen && ++ticksSinceCovered == shownByThen)
        declareWholeScreen(*this);
    if (coversScreen || isMinimised())
        return;
    state.maximised = isFullScreen();
    if (!state.maximised && settling.follow(*this))
        usualBounds = getBounds();
    state.x = usualBounds.getX();
    state.y = usualBounds.getY();
    state.width = usualBounds.getWidth();
    state.height = usualBounds.getHeight();
}

} // namespace pallet::app
