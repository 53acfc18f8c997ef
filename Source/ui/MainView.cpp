#include "ui/MainView.h"

#include "sets/InstalledSets.h"

namespace pallet::ui {

MainView::MainView(Player& played) : player(played), settings(played), history(played), statusLine(played) {
    setTitle("Pallet");
    setWantsKeyboardFocus(true);
    title.setFont(engravedFont(21));
    title.setMinimumHorizontalScale(0.7f);
    learn.setClickingTogglesState(true);
    panic.setTooltip("Lift every key and end every tail");
    for (Component* part : std::initializer_list<Component*>{&title, &open, &learn, &panic, &statusLine})
        addAndMakeVisible(part);
    addChildComponent(banner);
    banner.onAnswer = [this](Prompt::Act act) { answer(act); };
    monitor.setUp.onClick = [this] { answer(Prompt::Act::startSetUp); };
    monitor.setUp.setVisible(player.midiPorts() != nullptr);
    addTab("Console", nullptr);
    addTab("Pistons", nullptr);
    addTab("MIDI", &monitor);
    addTab("Voicing", nullptr);
    addTab("Releases", nullptr);
    addTab("Settings", &settings);
    addTab("History", &history);
    addTab("Warnings", &warnings);
    player.wake();
    adopt(player.console());
    setLookAndFeel(&look);
    setSize(usualSize.x, usualSize.y);
    refresh();
    startTimerHz(30);
}

MainView::~MainView() {
    juce::PopupMenu::dismissAllActiveMenus();
    player.answer(Prompt::Act::stopLearning);
    keepScreens();
    setLookAndFeel(nullptr);
}

void MainView::addTab(const juce::String& name, juce::Component* page) {
    auto& tab = *tabs.emplace_back(
        std::make_unique<PushButton>(name, [this, index = tabs.size()] { turnTo(index); }));
    tab.lookLikeTab();
    addAndMakeVisible(tab);
    pages.push_back(page);
    addChildComponent(page);
}

void MainView::addPage(const juce::String& name, juce::Component& page) {
    addTab(name, &page);
    resized();
}

void MainView::setPage(Page place, juce::Component& page) {
    pages[place] = &page;
    addChildComponent(page);
}

void MainView::adopt(std::shared_ptr<LiveConsole> console) {
    if (desk.console)
        keepScreens();
    stops.reset();
    keys.reset();
    inspector.reset();
    pistons.reset();
    voicing.reset();
    desk.console = std::move(console);
    desk.screens = player.screens(*desk.console->instrument);
    keptScreens = desk.screens;
    stops = std::make_unique<ConsolePage>(desk, player);
    if (opensWindows)
        stops->allowWindows();
    pistons = std::make_unique<PistonsPage>(desk, player.combinationFiles(), player.work());
    voicing = std::make_unique<VoicingPage>(player.voicingEdits(desk.console));
    keys = std::make_unique<KeyDesk>(desk);
    setPage(consolePage, *stops);
    setPage(pistonsPage, *pistons);
    setPage(voicingPage, *voicing);
    addAndMakeVisible(*keys);
    title.setText(shown(desk.console->organ.name), juce::dontSendNotification);
    showLoaded();
}

/// What depends on all the pipes is made again when the last has arrived.
void MainView::showLoaded() {
    wasComplete = desk.console->instrument->complete();
    inspector = std::make_unique<Inspector>(desk.console, player);
    setPage(releasesPage, *inspector);
    turnTo(shownPage);
}

void MainView::keepScreens() {
    if (std::exchange(keptScreens, desk.screens) != desk.screens)
        player.keepScreens(*desk.console->instrument, desk.screens);
}

void MainView::turnTo(std::size_t page) {
    shownPage = page;
    for (std::size_t index = 0; index < pages.size(); ++index) {
        pages[index]->setVisible(index == page);
        tabs[index]->setToggleState(index == page, juce::dontSendNotification);
    }
    resized();
}

void MainView::refresh() {
    if (auto console = player.console(); console != desk.console)
        adopt(std::move(console));
    else if (!wasComplete && console->instrument->complete())
        showLoaded();

    refreshWarnings();
    const bool hadBanner = banner.isVisible();
    refreshBanner();
    const bool changedOver = stops->refresh();
    if (keys->refresh() || changedOver || hadBanner != banner.isVisible())
        resized();
    if (constexpr unsigned twoSeconds = 60; ++ticks % twoSeconds == 0)
        keepScreens();
    statusLine.refresh(*desk.console);
    settings.refresh();
    if (shownPage == releasesPage)
        inspector->refresh();
    if (shownPage == pistonsPage)
        pistons->refresh();
    if (shownPage == voicingPage)
        voicing->refresh();
    if (shownPage == historyPage)
        history.refresh();
    if (shownPage == midiPage)
        monitor.refresh(*desk.console);
}

void MainView::refreshWarnings() {
    if (shownPage == warningsPage)
        player.dismissAllNotices();
    const auto lines = player.warnings();
    if (lines == shownWarnings)
        return;
    shownWarnings = lines;
    warnings.show(lines);
    tabs[warningsPage]->setButtonText(lines.empty() ? "Warnings"
                                                    : "Warnings (" + juce::String(lines.size()) + ")");
    resized();
}

void MainView::refreshBanner() {
    const Prompt prompt = player.prompt();
    if (desk.choosingToLearn && prompt.topic > Prompt::Topic::learning)
        banner.show(
            {Prompt::Topic::learning,
             "Choose a keyboard, stop, piston or swell pedal. A dot marks those that have a MIDI control.",
             {{"Done", Prompt::Act::stopChoosing}}});
    else
        banner.show(prompt);
}

void MainView::answer(Prompt::Act act) {
    switch (act) {
    case Prompt::Act::locateFile: return pickSet(FilePicker::Want::file, true);
    case Prompt::Act::locateFolder: return pickSet(FilePicker::Want::folder, true);
    case Prompt::Act::chooseRanks: return turnTo(settingsPage);
    case Prompt::Act::exportWork: return history.pickExport();
    case Prompt::Act::stopChoosing: return learn.triggerClick();
    default: return player.answer(act);
    }
}

void MainView::allowWindows() {
    opensWindows = true;
    stops->allowWindows();
}

void MainView::pickSet(FilePicker::Want want, bool locating) {
    const auto recent = player.recentSets();
    const juce::String last = recent.empty() ? "" : juce::String::fromUTF8(recent.front().c_str());
    picker.pick(want, want == FilePicker::Want::folder ? "Open a folder" : "Open a sample set",
                "*.organ;*.orgue;*.Organ_Hauptwerk_xml;*.zip;*.wav;*.wv;*.flac;*.aif;*.aiff",
                juce::File::isAbsolutePath(last) ? juce::File(last).getParentDirectory() : juce::File(),
                [this, locating](const juce::File& file) {
                    locating ? player.locate(pathOf(file)) : player.open(pathOf(file));
                });
}

void MainView::showOpenMenu() {
    juce::PopupMenu menu;
    menu.setLookAndFeel(&look);
    menu.addItem("A sample set...", [this] { pickSet(FilePicker::Want::file, false); });
    menu.addItem("A folder...", [this] { pickSet(FilePicker::Want::folder, false); });
    menu.addItem("The built-in organ", [this] { player.open(std::string(builtinName)); });
    const auto recent = player.recentSets();
    for (const auto& [heading, locations] :
         {std::pair("Recent", recent), std::pair("Installed", installedSets())}) {
        if (!locations.empty())
            menu.addSectionHeader(heading);
        for (const auto& location : locations)
            menu.addItem(shown(shortName(location)), [this, location] { player.open(location); });
    }
    menu.showMenuAsync(
        juce::PopupMenu::Options().withTargetComponent(open).withDeletionCheck(*this).withStandardItemHeight(
            30));
}

void MainView::filesDropped(const juce::StringArray& files, int /*x*/, int /*y*/) {
    player.openOrPlay(files[0].toStdString());
}

bool MainView::keyPressed(const juce::KeyPress& key) {
    if (key == juce::KeyPress('o', juce::ModifierKeys::commandModifier, 0))
        pickSet(FilePicker::Want::file, false);
    else if (key == juce::KeyPress::escapeKey)
        player.answer(Prompt::Act::stopLearning);
    else
        return stops->beginSearch(key);
    return true;
}

void MainView::paint(juce::Graphics& g) {
    g.fillAll(colours::ground);
}

void MainView::resized() {
    constexpr int gap = 8;
    if (!keys || getWidth() == 0)
        return;
    auto area = getLocalBounds().reduced(12, gap);
    auto header = area.removeFromTop(34);
    open.setBounds(header.removeFromLeft(open.naturalWidth()));
    for (PushButton* button : {&panic, &learn})
        button->setBounds(header.removeFromRight(button->naturalWidth() + gap).withTrimmedLeft(gap));
    for (auto tab = tabs.rbegin(); tab != tabs.rend(); ++tab)
        (*tab)->setBounds(header.removeFromRight((*tab)->naturalWidth() - (getWidth() < 1000 ? 12 : 0)));
    title.setBounds(header.reduced(gap, 0));
    statusLine.setBounds(area.removeFromBottom(28));
    area.reduce(0, gap);
    banner.setBounds(area.withHeight(42));
    if (banner.isVisible())
        area.removeFromTop(42 + gap);
    // A panel has keyboards of its own. On Pallet's console they give way to the stops.
    keys->setVisible(shownPage != consolePage || !stops->showsPanel());
    for (int level = 0; level <= KeyDesk::mostSqueezed; ++level) {
        auto rest = area;
        keys->squeeze(level);
        if (keys->isVisible())
            keys->setBounds(
                rest.removeFromBottom(keys->heightWithin(rest.getWidth(), getHeight() * 22 / 100) + 4)
                    .withTrimmedTop(4));
        pages[shownPage]->setBounds(rest);
        if (shownPage != consolePage || !keys->isVisible() || stops->showsAllStops())
            break;
    }
}

} // namespace pallet::ui
