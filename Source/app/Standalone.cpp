#include "app/Standalone.h"

#include "base/Text.h"

#include <iostream>

namespace pallet::app {

Standalone::Standalone(const Arguments& arguments)
    : player({.standsAlone = true, .unattended = arguments.headless}),
      tablets(player, arguments.listen, ownHosts) {
    if (const auto status = tablets.status(); arguments.listen && status.links.empty())
        throw Error(status.fault);
    for (const std::string& file : arguments.files)
        player.openOrPlay(file);
    metronome = arguments.metronome;
    if (arguments.headless) {
        player.wake(); // though there may be no audio device yet
        journal.emplace(player);
        std::cout << "Pallet " PALLET_VERSION " is running with no window.\n"
                  << (tablets.status().isOn ? ""
                                            : "The remote is off. `pallet-app --remote on` turns it on.\n");
    }
    timerCallback();
    startTimer(250);
}

Standalone::~Standalone() {
    if (journal)
        std::cout << (player.writeNow() ? "Pallet is ending, and everything is saved."
                                        : "Pallet is ending, and not everything is saved. " +
                                              printable(player.savingFault()))
                  << std::endl;
}

/// The tempo is the organ's, so one that is still to come would bring its own.
void Standalone::startMetronome() {
    if (metronome.empty() || player.status().phase == LoftStatus::Phase::loading)
        return;
    player.set(settingWithId("tempo"), metronome.front());
    if (metronome.size() > 1)
        player.set(settingWithId("beats"), metronome.back());
    player.set(settingWithId("metronome"), 1);
    metronome.clear();
}

void Standalone::timerCallback() {
    startMetronome();
    if (ticks++ % 4 == 0) {
        tablets.keepUp();
        const remote::Remote::Status now = tablets.status(), before = std::exchange(told, now);
        if (now.fault != before.fault && !now.fault.empty())
            std::cout << "The remote: " << printable(now.fault) << "\n";
        if (now.links != before.links && !now.links.empty())
            printLinks(now.links);
        if (before.isOn && !now.isOn)
            std::cout << "The remote is off.\n";
    }
    for (const std::string& line : journal ? journal->takeLines() : std::vector<std::string>())
        std::cout << line << "\n";
    std::cout.flush();
}

} // namespace pallet::app
