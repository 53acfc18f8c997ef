#pragma once

#include <memory>
#include <set>
#include <string>

namespace pallet::app {

/// Hears from ALSA's sequencer when a port goes. A keyboard that is plugged in again gets its old number, so
/// a list of ports cannot show that its connection was lost. On other systems there is no news.
class PortNews {
public:
    PortNews();
    ~PortNews();

    /// Since the last call, by JUCE's identifiers.
    std::set<std::string> takeDepartures();

private:
    struct Sequencer;
    std::unique_ptr<Sequencer> sequencer;
};

} // namespace pallet::app
