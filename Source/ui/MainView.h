#pragma once

#include "ui/console/KeyDesk.h"
#include "ui/frame/Banner.h"
#include "ui/frame/StatusLine.h"
#include "ui/midi/MonitorPage.h"
#include "ui/pages/ConsolePage.h"
#include "ui/pages/HistoryPage.h"
#include "ui/pages/Inspector.h"
#include "ui/pages/PistonsPage.h"
#include "ui/pages/WarningsPage.h"
#include "ui/voicing/VoicingPage.h"

namespace pallet::ui {

/// The window of the plugin and the app. It keeps no state of its own: thirty times a second it shows the
/// player's.
class MainView final : public juce::Component, public juce::FileDragAndDropTarget, private juce::Timer {
public:
    static constexpr juce::Point<int> usualSize{1120, 740}, leastSize{800, 540}, mostSize{4000, 3000};

    explicit MainView(Player& played);
    ~MainView() override;

    void refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;
    bool keyPressed(const juce::KeyPress& key) override;
    bool isInterestedInFileDrag(const juce::StringArray& files) override { return files.size() == 1; }
    void filesDropped(const juce::StringArray& files, int x, int y) override;

    /// For the app: a further page, and panels in windows of their own.
    void addPage(const juce::String& name, juce::Component& page);
    void allowWindows();

private:
    enum Page : std::uint8_t {
        consolePage,
        pistonsPage,
        midiPage,
        voicingPage,
        releasesPage,
        settingsPage,
        historyPage,
        warningsPage
    };

    void timerCallback() override { refresh(); }
    void adopt(std::shared_ptr<LiveConsole> console);
    void addTab(const juce::String& name, juce::Component* page);
    void setPage(Page place, juce::Component& page);
    void showLoaded();
    void keepScreens();
    void turnTo(std::size_t page);
    void showOpenMenu();
    void pickSet(FilePicker::Want want, bool locating);
    void refreshBanner();
    void answer(Prompt::Act act);
    void refreshWarnings();

    Player& player;
    Look look;
    juce::TooltipWindow tooltips{this};
    Desk desk;
    Screens keptScreens;
    unsigned ticks = 0;
    juce::Label title;
    PushButton open{"Open...", [this] { showOpenMenu(); }};
    PushButton learn{"MIDI learn", [this] { desk.choosingToLearn = learn.getToggleState(); }};
    PushButton panic{"Panic", [this] { player.panic(); }};
    Banner banner;
    std::unique_ptr<ConsolePage> stops;
    std::unique_ptr<Inspector> inspector;
    std::unique_ptr<KeyDesk> keys;
    std::unique_ptr<PistonsPage> pistons;
    std::unique_ptr<VoicingPage> voicing;
    MonitorPage monitor;
    SettingsPage settings;
    HistoryPage history;
    WarningsPage warnings;
    StatusLine statusLine;
    std::vector<std::unique_ptr<PushButton>> tabs;
    std::vector<juce::Component*> pages;
    std::size_t shownPage = consolePage;
    std::vector<std::string> shownWarnings;
    bool wasComplete = false, opensWindows = false;

    FilePicker picker;
};

} // namespace pallet::ui
