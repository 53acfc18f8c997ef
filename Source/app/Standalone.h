#pragma once

#include "app/Arguments.h"
#include "app/Devices.h"
#include "app/MidiDevices.h"
#include "player/Journal.h"
#include "remote/Remote.h"

namespace pallet::app {

/// The player with its devices and its remote: all of the app but its window.
class Standalone final : private juce::Timer {
public:
    /// Throws an Error if it cannot listen where it is told to.
    explicit Standalone(const Arguments& arguments);
    ~Standalone() override;

    Player player;
    remote::Remote tablets;
    MidiDevices midi{*player.midiPorts()};
    Devices audio{player};

private:
    std::vector<int> metronome; // as asked for, until the organ is there
    void timerCallback() override;
    void startMetronome();

    std::optional<Journal> journal;
    remote::Remote::Status told;
    unsigned ticks = 0;
};

} // namespace pallet::app
