#pragma once

#include "console/Registration.h"
#include "dsp/Glide.h"

#include <utility>

namespace pallet {

/// The engine works in spans of at most this many frames, which end at every event.
inline constexpr std::size_t spanFrames = 1024;
using SpanBuffer = std::array<float, spanFrames + MixKernels::overrun>;

/// What shakes and shades the pipes: tremulants and swell boxes. Fit for the audio thread.
class Wind {
public:
    Wind(const Organ& description, double outputRateHz);

    /// With `atOnce` the shutters jump, as they may while nothing has sounded.
    void follow(const Registration& registration, const ControlStates& states, bool atOnce);
    /// Moves everything on by one span.
    void advance(std::size_t frames);

    /// The chest's gain over that span is the result times `gains`, unless `moving` comes back false.
    float gainsOf(const Windchest& chest, float* gains, std::size_t frames, bool& moving) const;

    [[nodiscard]] float swellGain(int windchest) const;
    [[nodiscard]] bool waveTremulantOn(int windchest) const { return waveStates[windchest] != 0; }
    /// Whether any chest's wave tremulant has changed since this was last asked.
    bool takeWaveChange() { return std::exchange(waveChanged, false); }

private:
    struct Modulator {
        SpanBuffer gains{};
        bool moving = false;
    };
    struct Shutter : Modulator {
        Glide glide;
    };
    struct Shaker : Modulator {
        double phase = 0, strength = 0;
        bool on = false;
    };

    void shake(const Tremulant& tremulant, Shaker& shaker, std::size_t frames) const;

    const Organ& organ;
    double rateHz;
    std::vector<Shutter> shutters;
    std::vector<Shaker> shakers;
    std::vector<std::uint8_t> waveStates; // for each windchest
    bool waveChanged = false;
};

} // namespace pallet
