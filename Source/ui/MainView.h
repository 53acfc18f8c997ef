#pragma once

#include "ui/combinations/PistonsPage.h"
#include "ui/combinations/StepperPage.h"
#include "ui/frame/Header.h"
#include "ui/frame/StatusLine.h"
#include "ui/frame/Strip.h"
#include "ui/frame/WindowKeys.h"
#include "ui/midi/BindingsPage.h"
#include "ui/midi/MonitorPage.h"
#include "ui/midi/SetUpPage.h"
#include "ui/pages/ConsolePage.h"
#include "ui/pages/HistoryPage.h"
#include "ui/pages/Inspector.h"
#include "ui/pages/LoadingPage.h"
#include "ui/pages/OrgansPage.h"
#include "ui/pages/SongsPage.h"
#include "ui/pages/TemperamentPage.h"
#include "ui/pages/WarningsPage.h"
#include "ui/voicing/VoicingPage.h"

namespace pallet::ui {

/// The window of the plugin and the app. It keeps no state of its own: thirty times a second it shows the
/// player's.
class MainView final : public juce::Component, public juce::FileDragAndDropTarget, private juce::Timer {
public:
    static constexpr juce::Point<int> leastSize{800, 480}, mostSize{8192, 8192};

    /// It has the size that it last had, or one that suits the screen.
    explicit MainView(Player& played);
    ~MainView() override;

    void refresh();
    void paint(juce::Graphics& g) override;
    void resized() override;
    void parentHierarchyChanged() override { keys.followWindow(); }
    bool keyPressed(const juce::KeyPress& key) override;
    bool isInterestedInFileDrag(const juce::StringArray& files) override { return files.size() == 1; }
    void filesDropped(const juce::StringArray& files, int x, int y) override;

    /// For the app: its pages, the whole screen, and panels in windows of their own.
    void addDevices(Page& page) { more.put("Devices", page); }
    void addRemote(Page& page) { more.put("Remote", page); }
    void allowWindows();

    /// Whatever holds the view follows this and brings it up to date. The view keeps it.
    WindowState window;

private:
    /// All that is made afresh for each organ.
    struct OrganParts {
        OrganParts(Desk& desk, Player& player, Tabs& tabs);

        Stepper stepper;
        ConsolePage console;
        StepperPage frames;
        PistonsPage pistons;
        VoicingPage voicing;
        BindingsPage bindings;
        Strip strip;
        std::optional<Inspector> inspector;
    };

    void timerCallback() override { refresh(); }
    void adopt(std::shared_ptr<LiveConsole> console);
    void showLoaded();
    void keepPlaces();
    void refreshWarnings();
    [[nodiscard]] Prompt prompt() const;
    void answer(Prompt::Act act);

    Player& player;
    WindowState Preferences::*const ownWindow;
    SharedLook look;
    WindowKeys keys;
    Sheet sheet;
    juce::TooltipWindow tooltips{&sheet};
    Desk desk;
    Screens keptScreens;
    WindowState keptWindow;
    double scale = 1;
    unsigned ticks = 0;
    bool wasComplete = false, opensWindows = false;

    Tabs tabs{Tabs::Bar::elsewhere, {"Console", "Stepper", "Pistons", "Songs", "Organs", "Voicing", "More"}};
    Tabs more{Tabs::Bar::beside,
              {"Settings", "Temperament", "Loading", "Console set-up", "Bindings", "Monitor", "Devices",
               "Remote", "History", "Releases", "Warnings"}};
    Header header{player, desk, tabs, window};
    StatusLine statusLine{player, desk};
    OrgansPage organs{player, tabs};
    SettingsPage settings{player, desk, window};
    TemperamentPage temperament{player, desk};
    LoadingPage loading{player, desk};
    MonitorPage monitor{player};
    HistoryPage history{player};
    WarningsPage warnings;
    std::optional<SongsPage> songs;
    std::optional<SetUpPage> setUp;
    std::optional<OrganParts> organ;
};

} // namespace pallet::ui
