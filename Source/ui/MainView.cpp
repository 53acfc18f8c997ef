#include "ui/MainView.h"

#include "player/OwnTemperament.h"

namespace pallet::ui {
namespace {

juce::Point<int> sizeToOpenAt(const WindowState& window) {
    const auto* display = juce::Desktop::getInstance().getDisplays().getPrimaryDisplay();
    const auto screen = display != nullptr ? display->userArea : juce::Rectangle(1280, 840);
    constexpr int titleBar = 40;
    if (window.width > 0 && window.height > 0)
        return {std::max(window.width, MainView::leastSize.x),
                std::max(window.height, MainView::leastSize.y)};
    const int height = std::max(800, screen.getHeight() * 7 / 10);
    return {std::min(height * 8 / 5, screen.getWidth()), std::min(height, screen.getHeight() - titleBar)};
}

} // namespace

MainView::OrganParts::OrganParts(Desk& desk, Player& player, Tabs& tabs)
    : stepper(desk.console, player.work()), console(desk, player), frames(stepper, player),
      pistons(desk, player, stepper), voicing(player.voicingEdits(desk.console)),
      bindings(desk.console, player), strip(desk, player, stepper, tabs) {}

MainView::MainView(Player& played)
    : player(played),
      ownWindow(played.transport() != nullptr ? &Preferences::appWindow : &Preferences::pluginWindow),
      keys(
          *this,
          [this](bool forward) { desk.console->setter.press(forward ? Setter::next : Setter::previous); },
          [this] {
              return tabs.shows("Console") || tabs.shows("Stepper") || tabs.shows("Pistons") ||
                     tabs.shows("Songs");
          }) {
    setTitle("Pallet");
    setWantsKeyboardFocus(true);
    window = keptWindow = player.preferences().*ownWindow;
    desk.lendKeys = [this](juce::Component& other) { keys.serveToo(other); };
    addAndMakeVisible(sheet);
    addAll(sheet, {&header, &tabs, &statusLine});
    header.learn.onClick = [this] { desk.choosingToLearn = header.learn.getToggleState(); };
    statusLine.banner.onAnswer = [this](Prompt::Act act) { answer(act); };
    tabs.put("Organs", organs);
    tabs.put("More", more);
    more.put("Settings", settings);
    more.put("Temperament", temperament);
    more.put("Loading", loading);
    more.put("Monitor", monitor);
    more.put("History", history);
    more.put("Warnings", warnings);
    if (player.transport() != nullptr) {
        tabs.put("Songs", songs.emplace(player));
        more.put("Console set-up", setUp.emplace(player));
    }
    player.wake();
    adopt(player.console());
    tabs.enter();
    const auto size = sizeToOpenAt(window);
    setSize(size.x, size.y);
    refresh();
    startTimerHz(30);
}

MainView::~MainView() {
    juce::PopupMenu::dismissAllActiveMenus();
    tabs.leave();
    player.answer(Prompt::Act::stopLearning);
    keepPlaces();
}

void MainView::adopt(std::shared_ptr<LiveConsole> console) {
    if (desk.console)
        keepPlaces();
    organ.reset();
    desk.console = std::move(console);
    desk.screens = keptScreens = player.screens(*desk.console->instrument);
    organ.emplace(desk, player, tabs);
    if (opensWindows)
        organ->console.allowWindows();
    tabs.put("Console", organ->console);
    tabs.put("Stepper", organ->frames);
    tabs.put("Pistons", organ->pistons);
    tabs.put("Voicing", organ->voicing);
    more.put("Bindings", organ->bindings);
    sheet.addAndMakeVisible(organ->strip);
    showLoaded();
    resized();
}

/// What depends on all the pipes is made again when the last has arrived.
void MainView::showLoaded() {
    wasComplete = desk.console->instrument->complete();
    more.put("Releases", organ->inspector.emplace(desk.console, player));
}

void MainView::keepPlaces() {
    if (std::exchange(keptScreens, desk.screens) != desk.screens)
        player.keepScreens(*desk.console->instrument, desk.screens);
    if (std::exchange(keptWindow, window) != window)
        player.changePreferences([own = ownWindow, wanted = window](Preferences& all) { all.*own = wanted; });
}

void MainView::allowWindows() {
    opensWindows = true;
    organ->console.allowWindows();
    header.offerWholeScreen();
}

void MainView::refresh() {
    if (auto console = player.console(); console != desk.console)
        adopt(std::move(console));
    else if (!wasComplete && console->instrument->complete())
        showLoaded();
    if (scale != window.scaleFor(getWidth(), getHeight()))
        resized();
    if (constexpr unsigned twoSeconds = 60; ++ticks % twoSeconds == 0)
        keepPlaces();
    refreshWarnings();
    header.refresh(*desk.console);
    if (songs)
        tabs.mark("Songs", player.transport()->songs.status().playing);
    organ->console.refreshWindows();
    organ->strip.refresh();
    tabs.refresh();
    statusLine.refresh(*desk.console, prompt());
}

void MainView::refreshWarnings() {
    const bool inSight = tabs.shows("Warnings");
    if (inSight)
        player.dismissAllNotices();
    const std::size_t count = warnings.show(player.warnings());
    more.mark("Warnings", warnings.hasNews(), count == 0 ? "" : "Warnings (" + juce::String(count) + ")");
    tabs.mark("More", warnings.hasNews());
}

Prompt MainView::prompt() const {
    Prompt pressing = player.prompt();
    const bool isAboutSetUp = std::ranges::any_of(pressing.answers, [](const Prompt::Answer& each) {
        return each.act == Prompt::Act::skipPart || each.act == Prompt::Act::startSetUp;
    });
    if (isAboutSetUp && tabs.shows("Console set-up"))
        pressing = {};
    if (desk.choosingToLearn && pressing.topic > Prompt::Topic::learning)
        return {
            Prompt::Topic::learning,
            "Choose a keyboard, stop, piston, pedal or setting. A dot marks a stop or piston that has MIDI.",
            {{"Done", Prompt::Act::stopChoosing}}};
    return pressing;
}

void MainView::answer(Prompt::Act act) {
    switch (act) {
    case Prompt::Act::locateFile: return organs.pickSet(FilePicker::Want::file, true);
    case Prompt::Act::locateFolder: return organs.pickSet(FilePicker::Want::folder, true);
    case Prompt::Act::exportWork: return history.pickExport();
    case Prompt::Act::stopChoosing: return header.learn.triggerClick();
    case Prompt::Act::chooseRanks: tabs.turnTo("Loading"); break;
    case Prompt::Act::startSetUp: tabs.turnTo("Console set-up"); break;
    default: break;
    }
    player.answer(act);
}

void MainView::filesDropped(const juce::StringArray& files, int /*x*/, int /*y*/) {
    if (const fs::path file = pathFromUtf8(files[0].toStdString()); namesATemperament(file))
        openTemperament(player, file);
    else
        player.openOrPlay(files[0].toStdString());
}

bool MainView::keyPressed(const juce::KeyPress& key) {
    if (isCurrentlyBlockedByAnotherModalComponent()) // a dialog lies on the sheet, and passes up its
                                                     // shortcuts
        return false;
    if (key == juce::KeyPress('o', juce::ModifierKeys::commandModifier, 0))
        organs.pickSet(FilePicker::Want::file, false);
    else if (key == juce::KeyPress::escapeKey && player.prompt().topic == Prompt::Topic::learning)
        player.answer(Prompt::Act::stopLearning);
    else if (opensWindows && (key == juce::KeyPress::F11Key || key == juce::KeyPress::escapeKey))
        window.wholeScreen = key == juce::KeyPress::F11Key && !window.wholeScreen;
    else
        return tabs.shows("Console") && organ->console.beginSearch(key);
    return true;
}

void MainView::paint(juce::Graphics& g) {
    g.fillAll(colours::ground);
}

void MainView::resized() {
    if (!organ || getLocalBounds().isEmpty())
        return;
    scale = window.scaleFor(getWidth(), getHeight());
    sheet.setTransform(juce::AffineTransform::scale(static_cast<float>(scale)));
    sheet.setSize(static_cast<int>(getWidth() / scale + 1e-6), static_cast<int>(getHeight() / scale + 1e-6));
    auto area = sheet.getLocalBounds().reduced(10, layout::gap);
    header.setBounds(layout::top(area));
    header.resized(); // its tabs may be new
    statusLine.setBounds(layout::bottom(area, 34));
    organ->strip.setBounds(layout::bottom(area, 52));
    tabs.setBounds(area);
    statusLine.banner.setRoomForMore(sheet, area);
}

} // namespace pallet::ui
