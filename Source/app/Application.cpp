#include "app/DevicesPage.h"
#include "app/TransportBar.h"
#include "ui/MainView.h"

#include <csignal>
#include <future>
#include <iostream>

namespace pallet::app {
namespace {

std::atomic<bool> askedToQuit = false;

/// The organ, its devices and its window. The session is written down as it changes, not only at the end.
class MainWindow final : public juce::DocumentWindow, private juce::Timer {
public:
    explicit MainWindow(const juce::StringArray& arguments)
        : DocumentWindow("Pallet", ui::colours::ground, allButtons) {
        if (const auto session = processor.loft.files.appSession())
            processor.setStateInformation(session->data(), static_cast<int>(session->size()));
        devices = std::make_unique<Devices>(processor);
        transport = std::make_unique<TransportBar>(processor, *devices);
        devicesPage = std::make_unique<DevicesPage>(*devices);
        for (const auto& argument : arguments)
            openArgument(argument);
        editor = std::make_unique<ui::MainView>(processor);
        editor->addPage("Devices", *devicesPage);
        editor->offerSetUp();
        editor->setExtras(*transport);
        editor->onDrop = [this](const juce::File& file) { return transport->playIfSong(file); };
        editor->setResizable(true, false);
        setUsingNativeTitleBar(true);
        setResizable(true, false);
        setContentNonOwned(editor.get(), true);
        const auto* limits = editor->getConstrainer();
        setResizeLimits(limits->getMinimumWidth(), limits->getMinimumHeight(), limits->getMaximumWidth(),
                        limits->getMaximumHeight());
        centreWithSize(std::min(getWidth(), getParentWidth()), std::min(getHeight(), getParentHeight()));
        setVisible(true);
        startTimerHz(10);
    }

    ~MainWindow() override {
        clearContentComponent();
        if (saving.valid())
            saving.wait();
        processor.loft.files.storeAppSession(sessionText());
    }

    void openArgument(const juce::String& argument) {
        const auto file = juce::File::getCurrentWorkingDirectory().getChildFile(argument);
        if (!transport->playIfSong(file))
            processor.loft.open(argument.toStdString() == builtinName ? std::string(builtinName)
                                                                      : pathOf(file));
    }

    void closeButtonPressed() override { juce::JUCEApplication::quit(); }

private:
    std::string sessionText() {
        juce::MemoryBlock bytes;
        processor.getStateInformation(bytes);
        return {bytes.begin(), bytes.end()};
    }

    void timerCallback() override {
        if (askedToQuit)
            juce::JUCEApplication::quit();
        transport->refresh();
        devicesPage->refresh();
        editor->setAppFault(devices->rateHz() > 0 ? ""
                                                  : "There is no working audio device, so nothing can be "
                                                    "heard. Pallet keeps looking; see also Devices.");
        const bool idle =
            !saving.valid() || saving.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        if (++ticks % 10 != 0 || !idle)
            return;
        if (auto text = sessionText(); text != saved) // a slow disk must not hold up the window
            saving = std::async(std::launch::async, [this, copy = saved = std::move(text)] {
                processor.loft.files.storeAppSession(copy);
            });
    }

    Processor processor{Processor::Role::app};
    std::unique_ptr<Devices> devices;
    std::unique_ptr<TransportBar> transport;
    std::unique_ptr<DevicesPage> devicesPage;
    std::unique_ptr<ui::MainView> editor;
    std::string saved;
    std::future<void> saving;
    unsigned ticks = 0;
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
        look = std::make_unique<ui::Look>();
        juce::LookAndFeel::setDefaultLookAndFeel(look.get());
        window = std::make_unique<MainWindow>(arguments);
    }

    /// How macOS hands over a file that was double-clicked.
    void anotherInstanceStarted(const juce::String& commandLine) override {
        if (window && commandLine.isNotEmpty())
            window->openArgument(commandLine.unquoted());
    }

    void shutdown() override {
        window.reset();
        juce::LookAndFeel::setDefaultLookAndFeel(nullptr);
        look.reset();
    }

private:
    std::unique_ptr<ui::Look> look;
    std::unique_ptr<MainWindow> window;
};

} // namespace
} // namespace pallet::app

JUCE_CREATE_APPLICATION_DEFINE(pallet::app::Application)
