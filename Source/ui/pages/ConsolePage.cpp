#include "ui/pages/ConsolePage.h"

#include "ui/parts/Menus.h"

namespace pallet::ui {

ConsolePage::ConsolePage(Desk& shared, Player& played)
    : desk(shared), player(played), panels(desk.console->instrument->panels), own(desk) {
    if (!panels.panels.empty())
        shelf.emplace(panels, [this](const std::string& fault) { player.notify(fault); });
    changeOver.onClick = [this] {
        desk.screens.ownConsole = view != nullptr;
        showChoice();
    };
    panelChoice.setTitle("Panel");
    for (const Panel& panel : panels.panels)
        panelChoice.addItem(panel.name.empty() ? "Panel" : shown(panel.name), panelChoice.getNumItems() + 1);
    panelChoice.onChange = [this] {
        desk.screens.panel = panelChoice.getSelectedItemIndex();
        showChoice();
    };
    for (Component* part : std::initializer_list<Component*>{&own, &changeOver, &panelChoice, &windowMenu})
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
    const bool isOwn = !shelf || desk.screens.ownConsole.value_or(!panels.opensOnMain());
    const int panel = desk.screens.panel < countOf(panels.panels) ? desk.screens.panel : 0;
    view = isOwn ? nullptr : viewOf(panel);
    addAndMakeVisible(view.get());
    own.setVisible(isOwn);
    own.refresh();
    panelChoice.setVisible(!isOwn && panels.panels.size() > 1);
    panelChoice.setSelectedItemIndex(panel, juce::dontSendNotification);
    changeOver.setButtonText(isOwn ? "The set's console" : "Pallet's console");
    resized();
}

void ConsolePage::showWindowMenu() {
    const auto& displays = juce::Desktop::getInstance().getDisplays().displays;
    juce::PopupMenu menu;
    for (int index = 0; index < countOf(panels.panels); ++index) {
        const Panel& panel = panels.panels[index];
        const auto putOn = [this, index, &panel](juce::Rectangle<int> screen, bool whole) {
            const auto had = desk.screens.windows.find(index);
            const auto size = had != desk.screens.windows.end()
                                  ? juce::Point(had->second.width, had->second.height)
                                  : juce::Point(panel.width, panel.height);
            const auto area = screen.withSizeKeepingCentre(std::min(size.x, screen.getWidth() * 4 / 5),
                                                           std::min(size.y, screen.getHeight() * 4 / 5));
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
    menu.showMenuAsync(under(windowMenu));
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
            desk.lendKeys(*windows[index]);
        }
    }
}

void ConsolePage::refreshWindows() {
    if (shelf)
        shelf->collect();
    if (hasWindows)
        followWindows();
}

void ConsolePage::refresh() {
    view ? view->refresh() : own.refresh();
}

void ConsolePage::resized() {
    auto area = getLocalBounds();
    own.setBounds(area);
    auto line = layout::top(area, OwnConsole::topLineHeight);
    panelChoice.setBounds(line.withWidth(300));
    changeOver.setBounds(layout::right(line, 150));
    layout::fromRight(line, {&windowMenu});
    if (view)
        view->setBounds(area);
}

} // namespace pallet::ui
