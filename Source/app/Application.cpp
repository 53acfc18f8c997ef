#include "app/DevicesPage.h"
#include "app/PlacedWindow.h"
#include "app/RemotePage.h"
#include "app/Standalone.h"

#include <csignal>
#include <iostream>

namespace pallet::app {
namespace {

std::atomic<bool> askedToQuit = false;

class MainWindow final : public PlacedWindow, private juce::Timer {
public:
    explicit MainWindow(Standalone& shown)
        : player(shown.player), devicesPage(shown.audio.manager, player, RealTime::report),
          remotePage(shown.tablets) {
        view.addDevices(devicesPage);
        view.addRemote(remotePage);
        view.allowWindows();
        open(view);
        startTimerHz(10);
    }

    ~MainWindow() override {
        juce::Desktop::getInstance().setKioskModeComponent(nullptr);
        clearContentComponent();
    }

    void closeButtonPressed() override {
        if (player.writeNow())
            return juce::JUCEApplication::quit();
        const auto question =
            juce::MessageBoxOptions()
                .withTitle("Not everything is saved")
                .withMessage("Your latest changes could not be written, and will be lost if you quit now. "
                             "Export, under More and History, can put them on another disk.")
                .withButton("Quit anyway")
                .withButton("Stay")
                .withAssociatedComponent(this);
        juce::AlertWindow::showAsync(question, [](int button) {
            if (button == 1)
                juce::JUCEApplication::quit();
        });
    }

private:
    void timerCallback() override { follow(view.window); }

    Player& player;
    DevicesPage devicesPage;
    RemotePage remotePage;
    ui::MainView view{player};
};

class Application final : public juce::JUCEApplication, private juce::Timer {
public:
    const juce::String getApplicationName() override { return "Pallet"; }
    const juce::String getApplicationVersion() override { return PALLET_VERSION; }

    void initialise(const juce::String& /*commandLine*/) override {
        std::vector<std::string> words;
        for (const juce::String& word : getCommandLineParameterArray())
            words.push_back(word.toStdString());
        try {
            const auto arguments = Arguments::parse(words);
            if (!arguments.exitCode)
                storeSetUp(arguments);
            if (!arguments.exitCode && !arguments.onlySetUp())
                return start(arguments);
            setApplicationReturnValue(arguments.exitCode.value_or(0));
        } catch (const Error& error) {
            std::cerr << "Pallet: " << printable(error.what()) << "\n";
            setApplicationReturnValue(1);
        }
        quit();
    }

    void systemRequestedQuit() override { window ? window->closeButtonPressed() : quit(); }

    /// How macOS hands over a file that was double-clicked.
    void anotherInstanceStarted(const juce::String& commandLine) override {
        if (window && commandLine.isNotEmpty())
            standalone->player.openOrPlay(commandLine.unquoted().toStdString());
    }

    void shutdown() override {
        stopTimer();
        window.reset();
        look.reset();
        standalone.reset();
    }

private:
    void start(const Arguments& arguments) {
        if (!arguments.headless && juce::Desktop::getInstance().isHeadless())
            throw Error("there is no display to open a window on; --headless needs none");
        const auto askToQuit = [](int /*number*/) { askedToQuit = true; };
        std::signal(SIGINT, askToQuit);
        std::signal(SIGTERM, askToQuit);
#ifndef _WIN32
        if (std::signal(SIGHUP, askToQuit) == SIG_IGN) // as under nohup
            std::signal(SIGHUP, SIG_IGN);
        std::signal(SIGPIPE, SIG_IGN); // the organ plays on without its log
#endif
        lockWholeProcess();
        standalone = std::make_unique<Standalone>(arguments);
        if (!arguments.headless) {
            look.emplace();
            window = std::make_unique<MainWindow>(*standalone);
        }
        startTimerHz(10);
    }

    void timerCallback() override {
        if (askedToQuit)
            quit();
    }

    std::unique_ptr<Standalone> standalone;
    std::optional<ui::SharedLook> look;
    std::unique_ptr<MainWindow> window;
};

} // namespace
} // namespace pallet::app

JUCE_CREATE_APPLICATION_DEFINE(pallet::app::Application)
