#pragma once

#include "ui/console/StopJamb.h"
#include "ui/panels/PanelWindow.h"

namespace pallet::ui {

/// The set's own panels, or Pallet's console, as the Desk's screens say; and the panels that have windows.
class ConsolePage final : public juce::Component {
public:
    ConsolePage(Desk& shared, Player& played);

    /// Only the app may open windows of its own.
    void allowWindows();
    /// Returns whether it has changed between a panel and Pallet's console.
    bool refresh();
    void resized() override;
    /// Takes a letter as the start of a stop's name.
    bool beginSearch(const juce::KeyPress& key);

    [[nodiscard]] bool showsPanel() const { return view != nullptr; }
    [[nodiscard]] bool showsAllStops() const { return jamb.showsAll(); }

private:
    void showChoice();
    void showWindowMenu();
    void followWindows();
    [[nodiscard]] std::unique_ptr<PanelView> viewOf(int panel);

    Desk& desk;
    Player& player;
    const Panels& panels;
    std::optional<PictureShelf> shelf;
    StopJamb jamb;
    std::unique_ptr<PanelView> view;
    std::map<int, std::unique_ptr<PanelWindow>> windows;
    PushButton changeOver{""}, windowMenu{"Screens...", [this] { showWindowMenu(); }};
    juce::ComboBox panelChoice;
    juce::TextEditor search;
    bool hasWindows = false, changedOver = false;
};

} // namespace pallet::ui
