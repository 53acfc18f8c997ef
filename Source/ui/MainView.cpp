#include "ui/MainView.h"

#include "sets/InstalledSets.h"

namespace pallet {

juce::AudioProcessorEditor* Processor::createEditor() {
    return new ui::MainView(*this);
}

namespace ui {

MainView::MainView(Processor& owner)
    : AudioProcessorEditor(owner), plugin(owner), settings(owner), statusLine(owner) {
    const auto size = plugin.editorSize.isOrigin() ? juce::Point(1120, 740) : plugin.editorSize;
    setTitle("Pallet");
    setWantsKeyboardFocus(true);
    title.setFont(engravedFont(21));
    title.setMinimumHorizontalScale(0.7f);
    learn.setClickingTogglesState(true);
    panic.setTooltip("Lift every key and end every tail");
    for (Component* part : std::initializer_list<Component*>{&title, &open, &learn, &panic, &statusLine})
        addAndMakeVisible(part);
    addChildComponent(banner);
    addTab("Console", nullptr);
    addTab("Pistons", nullptr);
    addTab("MIDI", &monitor);
    addTab("Voicing", nullptr);
    addTab("Releases", nullptr);
    addTab("Settings", &settings);
    addTab("Warnings", &warnings);
    plugin.loft.wake();
    adopt(plugin.loft.console());
    setLookAndFeel(&look);
    setResizable(true, true);
    setResizeLimits(800, 540, 4000, 3000);
    setSize(size.x, size.y);
    refresh();
    startTimerHz(30);
}

MainView::~MainView() {
    juce::PopupMenu::dismissAllActiveMenus();
    desk.console->midi.learn({});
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
    setUp.reset();
    lampOffer.reset();
    desk.console = std::move(console);
    desk.screens = plugin.loft.files.screens(*desk.console->instrument);
    keptScreens = desk.screens;
    stops = std::make_unique<ConsolePage>(desk, plugin);
    if (opensWindows)
        stops->allowWindows();
    pistons = std::make_unique<PistonsPage>(desk, plugin.loft.combinations, plugin.loft.files);
    voicing = std::make_unique<VoicingPage>(std::make_shared<VoicingEdits>(desk.console));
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
    inspector = std::make_unique<Inspector>(desk.console, *plugin.parameters.alignment);
    setPage(releasesPage, *inspector);
    notices.reset();
    turnTo(shownPage);
}

void MainView::keepScreens() {
    if (std::exchange(keptScreens, desk.screens) != desk.screens)
        plugin.loft.files.storeScreens(*desk.console->instrument, desk.screens);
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
    if (auto console = plugin.loft.console(); console != desk.console)
        adopt(std::move(console));
    else if (!wasComplete && console->instrument->complete())
        showLoaded();
    const Loft::Status status = plugin.loft.status();

    refreshWarnings();
    const bool hadBanner = banner.isVisible();
    refreshBanner(status);
    const bool changedOver = stops->refresh();
    if (keys->refresh() || changedOver || hadBanner != banner.isVisible())
        resized();
    if (constexpr unsigned twoSeconds = 60; ++ticks % twoSeconds == 0)
        keepScreens();
    statusLine.refresh(*desk.console);
    settings.refresh(status);
    if (shownPage == releasesPage)
        inspector->refresh();
    if (shownPage == pistonsPage)
        pistons->refresh();
    if (shownPage == voicingPage)
        voicing->refresh();
    if (shownPage == midiPage)
        monitor.refresh(*desk.console);
}

void MainView::refreshWarnings() {
    auto lines = plugin.loft.notices.lines();
    if (shownPage == warningsPage)
        noticesRead = lines.size();
    const bool retuned = *plugin.parameters.temperament != Tuning::original;
    if (std::exchange(shownRetuned, retuned) == retuned && lines == notices)
        return;
    notices = lines;
    if (const Instrument& instrument = *desk.console->instrument; wasComplete) {
        std::ranges::copy(instrument.warnings, std::back_inserter(lines));
        if (retuned)
            std::ranges::copy(instrument.pitchWarnings, std::back_inserter(lines));
    }
    warnings.show(lines);
    tabs[warningsPage]->setButtonText(lines.empty() ? "Warnings"
                                                    : "Warnings (" + juce::String(lines.size()) + ")");
    resized();
}

void MainView::refreshBanner(const Loft::Status& status) {
    using Phase = Loft::Status::Phase;
    const Banner::Action dismiss{plugin.loft.isChosen(*desk.console) ? "Dismiss" : "Forget that set",
                                 [this] { plugin.loft.cancel(); }};
    if (status.phase == Phase::loading) {
        const auto name = status.location == builtinName ? "the built-in organ" : shortName(status.location);
        banner.show(shown("Opening " + name + ": " + lowerAscii(status.message)), status.fraction,
                    {{"Cancel", dismiss.run}});
    } else if (status.phase == Phase::tooLarge) {
        LoadOptions fitting = status.options;
        fitting.memory = status.fits.value_or(fitting.memory);
        banner.show(shown(status.message), {},
                    {status.fits
                         ? Banner::Action{status.fits == MemoryMode::compact ? "Load compact" : "Stream it",
                                          [this, fitting] { plugin.loft.changeOptions(fitting); }}
                         : Banner::Action{"Choose ranks", [this] { turnTo(settingsPage); }},
                     dismiss});
    } else if (status.phase == Phase::unfinished) {
        banner.show(shown(status.message), {},
                    {{"Go on", [this, same = status.options] { plugin.loft.changeOptions(same); }}});
    } else if (status.phase != Phase::ready) {
        const auto want =
            pathFromUtf8(status.location).has_extension() ? FilePicker::Want::file : FilePicker::Want::folder;
        banner.show(shown(status.message), {},
                    {{"Locate...", [this, want] { pickSet(want, true); }}, dismiss});
    } else if (showMidiBanner()) {
        return;
    } else if (notices && noticesRead < notices->size()) {
        banner.show(shown((*notices)[noticesRead]), {}, {{"Dismiss", [this] { ++noticesRead; }}});
    } else if (const auto theirs = plugin.loft.combinations.offered(); !theirs.empty()) {
        banner.show("GrandOrgue has pistons and MIDI settings for this organ on this computer.", 0,
                    {{"Import", [this, theirs] { plugin.loft.combinations.import(*desk.console, theirs); }},
                     {"Not now", [this] { plugin.loft.combinations.offer({}); }}});
    } else if (offersSetUp && appFault.isEmpty()) {
        banner.show("Several keyboards, or swell shoes? Pallet can learn them now, for every organ.", 0,
                    {{"Set up", [this] { answerSetUp(true); }}, {"Skip", [this] { answerSetUp(false); }}});
    } else {
        banner.show(appFault, {}, {});
    }
}

void MainView::offerSetUp() {
    opensWindows = true;
    stops->allowWindows();
    offersSetUp = !plugin.loft.files.preferences().setUpOffered;
    monitor.setUp.onClick = [this] { answerSetUp(true); };
    monitor.setUp.setVisible(true);
}

void MainView::answerSetUp(bool wanted) {
    offersSetUp = false;
    plugin.loft.files.changePreferences([](Preferences& preferences) { preferences.setUpOffered = true; });
    if (wanted)
        setUp.emplace(plugin.loft.files, desk.console);
}

bool MainView::showMidiBanner() {
    MidiMap& midi = desk.console->midi;
    if (const auto question = setUp ? setUp->keepUp() : ""; !question.empty()) {
        banner.show(shown(question), 0,
                    {{"I have none",
                      [this] {
                          if (setUp)
                              setUp->skip();
                      }},
                     {"Finish", [this] { desk.console->midi.learn({}); }}});
        return true;
    }
    setUp.reset();
    if (const auto learnt = midi.takeLearnt();
        learnt && learnt->first.kind == MidiTarget::Kind::control && !learnt->second.front().device.empty())
        lampOffer = learnt->first;
    if (const auto task = midi.watch.task(); task.target != MidiTarget{}) {
        constexpr std::array questions{"Press a key on the keyboard that should play this division.",
                                       "Press the lowest key of the range, and then the highest.",
                                       "Shut the shoe, and then open it fully.",
                                       "Turn the stop on at the console, and then off.", "Press the piston."};
        banner.show(questions[static_cast<std::size_t>(task.lesson)], 0,
                    {{"Cancel", [this] { desk.console->midi.learn({}); }}});
    } else if (lampOffer) {
        const auto accept = [this, stop = *lampOffer] {
            desk.console->midi.bind(stop, matchingOutputs(desk.console->midi.bindingsOf(stop)), MidiMap::out);
            lampOffer.reset();
        };
        banner.show("Learnt. Should its lamp or its drawstop follow the organ too?", 0,
                    {{"Yes", accept}, {"No", [this] { lampOffer.reset(); }}});
    } else if (desk.choosingToLearn) {
        banner.show(
            "Choose a keyboard, stop, piston or swell pedal. A dot marks those that have a MIDI control.", 0,
            {{"Done", [this] { learn.triggerClick(); }}});
    } else {
        return false;
    }
    return true;
}

void MainView::pickSet(FilePicker::Want want, bool locating) {
    const auto recent = plugin.loft.files.preferences().recent;
    const juce::String last = recent.empty() ? "" : juce::String::fromUTF8(recent.front().c_str());
    picker.pick(want, want == FilePicker::Want::folder ? "Open a folder" : "Open a sample set",
                "*.organ;*.orgue;*.Organ_Hauptwerk_xml;*.zip;*.wav;*.wv;*.flac;*.aif;*.aiff",
                juce::File::isAbsolutePath(last) ? juce::File(last).getParentDirectory() : juce::File(),
                [this, locating](const juce::File& file) {
                    locating ? plugin.loft.locate(pathOf(file)) : plugin.loft.open(pathOf(file));
                });
}

void MainView::showOpenMenu() {
    juce::PopupMenu menu;
    menu.setLookAndFeel(&look);
    menu.addItem("A sample set...", [this] { pickSet(FilePicker::Want::file, false); });
    menu.addItem("A folder...", [this] { pickSet(FilePicker::Want::folder, false); });
    menu.addItem("The built-in organ", [this] { plugin.loft.open(std::string(builtinName)); });
    const auto recent = plugin.loft.files.preferences().recent;
    for (const auto& [heading, locations] :
         {std::pair("Recent", recent), std::pair("Installed", installedSets())}) {
        if (!locations.empty())
            menu.addSectionHeader(heading);
        for (const auto& location : locations)
            menu.addItem(shown(shortName(location)), [this, location] { plugin.loft.open(location); });
    }
    menu.showMenuAsync(
        juce::PopupMenu::Options().withTargetComponent(open).withDeletionCheck(*this).withStandardItemHeight(
            30));
}

void MainView::filesDropped(const juce::StringArray& files, int /*x*/, int /*y*/) {
    if (!onDrop || !onDrop(files[0]))
        plugin.loft.open(files[0].toStdString());
}

bool MainView::keyPressed(const juce::KeyPress& key) {
    if (key == juce::KeyPress('o', juce::ModifierKeys::commandModifier, 0))
        pickSet(FilePicker::Want::file, false);
    else if (key == juce::KeyPress::escapeKey)
        desk.console->midi.learn({});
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
    plugin.editorSize = {getWidth(), getHeight()};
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

} // namespace ui
} // namespace pallet
