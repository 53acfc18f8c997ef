#pragma once

#include "settings/Setting.h"

namespace pallet {

/// Clicks in time, higher and louder on the first beat of a bar. For the audio thread.
class Metronome {
public:
    /// Adds to those that are not null. The first click comes as soon as it is on.
    void play(std::span<float* const> channels, std::size_t frames, const Settings::Beating& wanted,
              double rateHz);

private:
    static constexpr double clickSeconds = 0.04;

    double beatsLeft = 0; // until the next click
    double sinceClickSeconds = clickSeconds;
    int nextBeat = 0; // of the bar
    bool accented = false;
};

} // namespace pallet
