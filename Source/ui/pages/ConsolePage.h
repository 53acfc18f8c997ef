#pragma once

#include "ui/console/OwnConsole.h"
#include "ui/panels/PanelWindow.h"
#include "ui/parts/Page.h"

namespace pallet::ui {

/// The set's own panels, or Pallet's console, as the Desk's screens say; and the panels that have windows.
class ConsolePage final : public Page {
public:
    ConsolePage(Desk& shared, Player& played);

    /// Only the app may open windows of its own.
    void allowWindows();
    /// Call it whichever page is in sight, for the panels in windows.
    void refreshWindows();
    void refresh() override;
    void resized() override;
    bool beginSearch(const juce::KeyPress& key) { return !view && own.beginSearch(key); }

private:
    void showChoice();
    void showWindowMenu();
    void followWindows();
    [[nodiscard]] std::unique_ptr<PanelView> viewOf(int panel);

    Desk& desk;
    Player& player;
    const Panels& panels;
    std::optional<PictureShelf> shelf;
    OwnConsole own;
    std::unique_ptr<PanelView> view;
    std::map<int, std::unique_ptr<PanelWindow>> windows;
    PushButton changeOver{""}, windowMenu{"Screens...", [this] { showWindowMenu(); }};
    juce::ComboBox panelChoice;
    bool hasWindows = false;
};

} // namespace pallet::ui
