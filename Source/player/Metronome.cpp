#include "player/Metronome.h"

#include "base/Numbers.h"

#include <numbers>

namespace pallet {

void Metronome::play(std::span<float* const> channels, std::size_t frames, const Settings::Beating& wanted,
                     double rateHz) {
    if (!wanted.on) {
        beatsLeft = 0;
        nextBeat = 0;
    }
    for (std::size_t frame = 0; frame < frames && (wanted.on || sinceClickSeconds < clickSeconds); ++frame) {
        if (wanted.on && beatsLeft <= 0) {
            beatsLeft += 1;
            nextBeat = nextBeat < wanted.beats ? nextBeat : 0;
            accented = nextBeat++ == 0 && wanted.beats > 0;
            sinceClickSeconds = 0;
        }
        beatsLeft -= wanted.on ? wanted.tempo / (60 * rateHz) : 0;
        if (sinceClickSeconds >= clickSeconds)
            continue;
        constexpr double accentHz = 1760, beatHz = 1320, beatDb = -6;
        const double envelope = std::pow(1 - sinceClickSeconds / clickSeconds, 4);
        const auto click = static_cast<float>(
            gainFromDb(wanted.levelDb + (accented ? 0 : beatDb)) * envelope *
            std::sin(2 * std::numbers::pi * (accented ? accentHz : beatHz) * sinceClickSeconds));
        sinceClickSeconds += 1 / rateHz;
        for (float* channel : channels)
            if (channel != nullptr) // it comes after the limiter
                channel[frame] = std::clamp(channel[frame] + click, -1.0f, 1.0f);
    }
}

} // namespace pallet
