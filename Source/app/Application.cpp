#include "app/Devices.h"
#include "app/DevicesPage.h"
#include "app/MidiDevices.h"
#include "app/PlacedWindow.h"

#include <csignal>
#include <iostream>

namespace pallet::app {
namespace {

std::atomic<bool> askedToQuit = false;

/// The player, its devices and its window.
class MainWindow final : public PlacedWindow, private juce::Timer {
public:
    explicit MainWindow(const juce::StringArray& arguments) {
        for (const auto& argument : arguments)
            openArgument(argument);
        view.addDevices(devicesPage);
        view.allowWindows();
        open(view);
        startTimerHz(10);
    }

    ~MainWindow() override {
        juce::Desktop::getInstance().setKioskModeComponent(nullptr);
        clearContentComponent();
    }

    void openArgument(const juce::String& argument) {
        player.openOrPlay(argument.toStdString() == builtinName
                              ? std::string(builtinName)
                              : pathOf(juce::File::getCurrentWorkingDirectory().getChildFile(argument)));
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
    void timerCallback() override {
        if (askedToQuit)
            juce::JUCEApplication::quit();
        follow(view.window);
    }

    Player player{{.standsAlone = true}};
    MidiDevices midi{*player.midiPorts()};
    Devices audio{player};
    DevicesPage devicesPage{audio.manager, player, RealTime::report};
    ui::MainView view{player};
};

class Application final : public juce::JUCEApplication {
public:
    const juce::String getApplicationName() override { return "Pallet"; }
    const juce::String getApplicationVersion() override { return PALLET_VERSION; }

    void initialise(const juce::String& /*commandLine*/) override {
        const auto arguments = getCommandLineParameterArray();
        if (arguments.contains("--help") || arguments.contains("--version")) {
            std::cout
                << "Pallet " PALLET_VERSION
                   "\nArguments: a sample set to open, and a MIDI file to play; both may be left out.\n";
            return quit();
        }
        if (juce::Desktop::getInstance().isHeadless()) {
            std::cerr << "Pallet: there is no display to open a window on; `pallet render` needs none\n";
            setApplicationReturnValue(1);
            return quit();
        }
        for (const int signal : {SIGINT, SIGTERM})
            std::signal(signal, [](int /*number*/) { askedToQuit = true; });
        lockWholeProcess();
        look.emplace();
        window = std::make_unique<MainWindow>(arguments);
    }

    void systemRequestedQuit() override { window ? window->closeButtonPressed() : quit(); }

    /// How macOS hands over a file that was double-clicked.
    void anotherInstanceStarted(const juce::String& commandLine) override {
        if (window && commandLine.isNotEmpty())
            window->openArgument(commandLine.unquoted());
    }

    void shutdown() override {
        window.reset();
        look.reset();
    }

private:
    std::optional<ui::SharedLook> look;
    std::unique_ptr<MainWindow> window;
};

} // namespace
} // namespace pallet::app

JUCE_CREATE_APPLICATION_DEFINE(pallet::app::Application)
