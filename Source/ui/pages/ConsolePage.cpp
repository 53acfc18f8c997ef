#include "ui/pages/ConsolePage.h"

#include "ui/Strings.h"

namespace pallet::ui {

ConsolePage::ConsolePage(Desk& shared, Player& played)
    : desk(shared), player(played), panels(desk.console->instrument->panels), jamb(desk) {
    if (!panels.panels.empty())
        shelf.emplace(panels, [this](const std::string& fault) { player.notify(fault); });
    changeOver.onClick = [this] {
        desk.screens.ownConsole = showsPanel();
        showChoice();
    };
    panelChoice.setTitle("Panel");
    for (const Panel& panel : panels.panels)
        panelChoice.addItem(panel.name.empty() ? "Panel" : shown(panel.name), panelChoice.getNumItems() + 1);
    panelChoice.onChange = [this] {
        desk.screens.panel = panelChoice.getSelectedItemIndex();
        showChoice();
    };
    search.setTitle("Find a stop");
    search.setTextToShowWhenEmpty("Type to find a stop", colours::muted);
    search.setJustification(juce::Justification::centredLeft);
    search.setIndents(8, 0);
    search.onTextChange = [this] { jamb.seek(search.getText()); };
    search.onEscapeKey = [this] {
        search.clear();
        jamb.seek({});
    };
    search.onReturnKey = [this] {
        if (ConsoleButton* found = jamb.seek(search.getText()))
            found->triggerClick();
        search.onEscapeKey();
    };
    for (Component* part :
         std::initializer_list<Component*>{&changeOver, &panelChoice, &windowMenu, &search, &jamb})
        addChildComponent(part);
    changeOver.setVisible(shelf.has_value());
    showChoice();
}

void ConsolePage::allowWindows() {
    hasWindows = shelf.has_value();
    windowMenu.setVisible(hasWindows);
}

std::unique_ptr<PanelView> ConsolePage::viewOf(int panel) {
    return std::make_unique<PanelView>(desk, player, panels.panels[panel], *shelf);
}

void ConsolePage::showChoice() {
    const bool own = !shelf || desk.screens.ownConsole.value_or(!panels.opensOnMain());
    const int panel = desk.screens.panel < countOf(panels.panels) ? desk.screens.panel : 0;
    changedOver |= own == showsPanel();
    view = own ? nullptr : viewOf(panel);
    addAndMakeVisible(view.get());
    jamb.setVisible(own);
    search.setVisible(own);
    panelChoice.setVisible(!own && panels.panels.size() > 1);
    panelChoice.setSelectedItemIndex(panel, juce::dontSendNotification);
    changeOver.setButtonText(own ? "The set's console" : "Pallet's console");
    resized();
}

void ConsolePage::showWindowMenu() {
    const auto& displays = juce::Desktop::getInstance().getDisplays().displays;
    juce::PopupMenu menu;
    menu.setLookAndFeel(&getLookAndFeel());
    for (int index = 0; index < countOf(panels.panels); ++index) {
        const Panel& panel = panels.panels[index];
        const auto putOn = [this, index, &panel](juce::Rectangle<int> screen, bool whole) {
            const auto area =
                screen.withSizeKeepingCentre(std::min(panel.width, screen.getWidth() * 4 / 5),
                                             std::min(panel.height, screen.getHeight() * 4 / 5));
            windows.erase(index);
            desk.screens.windows[index] = {area.getX(), area.getY(), area.getWidth(), area.getHeight(),
                                           whole};
        };
        juce::PopupMenu places;
        places.addItem("In a window of its own", [=, this] { putOn(getParentMonitorArea(), false); });
        for (int display = 0; display < displays.size(); ++display)
            places.addItem("On the whole of screen " + juce::String(display + 1),
                           [=, screen = displays[display].totalArea] { putOn(screen, true); });
        places.addItem("Close its window", windows.contains(index), false, [this, index] {
            windows.erase(index);
            desk.screens.windows.erase(index);
        });
        menu.addSubMenu(shown(panel.name), places, true, nullptr, windows.contains(index));
    }
    menu.showMenuAsync(juce::PopupMenu::Options()
                           .withTargetComponent(windowMenu)
                           .withDeletionCheck(*this)
                           .withStandardItemHeight(30));
}

void ConsolePage::followWindows() {
    for (int index = 0; index < countOf(panels.panels); ++index) {
        if (const auto open = windows.find(index); open != windows.end()) {
            const auto wanted = open->second->wanted();
            open->second->refresh();
            if (wanted)
                desk.screens.windows[index] = *wanted;
            else
                desk.screens.windows.erase(index);
            if (!wanted || wanted->wholeScreen != open->second->coversScreen())
                windows.erase(open);
        } else if (const auto place = desk.screens.windows.find(index); place != desk.screens.windows.end()) {
            windows[index] = std::make_unique<PanelWindow>(viewOf(index), place->second);
        }
    }
}

bool ConsolePage::refresh() {
    if (shelf)
        shelf->collect();
    showsPanel() ? view->refresh() : jamb.refresh();
    if (hasWindows)
        followWindows();
    return std::exchange(changedOver, false);
}

bool ConsolePage::beginSearch(const juce::KeyPress& key) {
    if (!isVisible() || showsPanel() || key.getModifiers().isCommandDown() ||
        !juce::CharacterFunctions::isLetterOrDigit(key.getTextCharacter()))
        return false;
    if (isShowing())
        search.grabKeyboardFocus();
    search.insertTextAtCaret(juce::String::charToString(key.getTextCharacter()));
    return true;
}

void ConsolePage::resized() {
    auto area = getLocalBounds();
    auto bar = area.removeFromTop(32).withTrimmedBottom(6);
    search.setBounds(bar.withWidth(220));
    panelChoice.setBounds(bar.withWidth(300));
    changeOver.setBounds(bar.removeFromRight(150));
    windowMenu.setBounds(bar.removeFromRight(windowMenu.naturalWidth() + 8).withTrimmedRight(8));
    (showsPanel() ? static_cast<Component&>(*view) : jamb).setBounds(area);
}

} // namespace pallet::ui
