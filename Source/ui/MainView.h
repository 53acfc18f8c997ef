#pragma once

#include "player/ConsoleSetUp.h"
#include "ui/Banner.h"
#include "ui/ConsolePage.h"
#include "ui/Inspector.h"
#include "ui/MonitorPage.h"
#include "ui/PistonsPage.h"
#include "ui/StatusLine.h"
#include "ui/WarningsPage.h"
#include "ui/console/KeyDesk.h"
#include "ui/voicing/VoicingPage.h"

namespace pallet::ui {

/// The window of the plugin and the app. It keeps no state of its own: thirty times a second it shows the
/// processor's.
class MainView final : public juce::AudioProcessorEditor,
                       public juce::FileDragAndDropTarget,
                       private juce::Timer {
public:
    explicit MainView(Processor& owner);
    ~MainView() override;

    void refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;
    bool keyPressed(const juce::KeyPress& key) override;
    bool isInterestedInFileDrag(const juce::StringArray& files) override { return files.size() == 1; }
    void filesDropped(const juce::StringArray& files, int x, int y) override;

    /// For the app: a further page, its buttons in the status line, and a fault of its own to show.
    void addPage(const juce::String& name, juce::Component& page);
    void setExtras(juce::Component& component) { statusLine.setExtras(component); }
    void setAppFault(const juce::String& message) { appFault = message; }
    /// For the app: there are devices to set up and to send to, and panels may have windows.
    void offerSetUp();
    /// Returns true if it has taken a dropped file for itself.
    std::function<bool(const juce::File&)> onDrop;

private:
    enum Page : std::uint8_t {
        consolePage,
        pistonsPage,
        midiPage,
        voicingPage,
        releasesPage,
        settingsPage,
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
    void refreshBanner(const Loft::Status& status);
    bool showMidiBanner();
    void answerSetUp(bool wanted);
    void refreshWarnings();

    Processor& plugin;
    Look look;
    juce::TooltipWindow tooltips{this};
    Desk desk;
    Screens keptScreens;
    unsigned ticks = 0;
    juce::Label title;
    PushButton open{"Open...", [this] { showOpenMenu(); }};
    PushButton learn{"MIDI learn", [this] { desk.choosingToLearn = learn.getToggleState(); }};
    PushButton panic{"Panic", [this] { plugin.panic(); }};
    Banner banner;
    std::unique_ptr<ConsolePage> stops;
    std::unique_ptr<Inspector> inspector;
    std::unique_ptr<KeyDesk> keys;
    std::unique_ptr<PistonsPage> pistons;
    std::unique_ptr<VoicingPage> voicing;
    MonitorPage monitor;
    std::optional<ConsoleSetUp> setUp;
    std::optional<MidiTarget> lampOffer;
    SettingsPage settings;
    WarningsPage warnings;
    StatusLine statusLine;
    std::vector<std::unique_ptr<PushButton>> tabs;
    std::vector<juce::Component*> pages;
    std::size_t shownPage = consolePage, noticesRead = 0;
    std::optional<std::vector<std::string>> notices;
    bool wasComplete = false, opensWindows = false;
    bool shownRetuned = false, offersSetUp = false;
    juce::String appFault;

    FilePicker picker;
};

} // namespace pallet::ui
