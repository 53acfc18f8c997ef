#pragma once

#include "console/Console.h"
#include "dsp/filter/Glide.h"
#include "dsp/filter/ShelfKernels.h"
#include "engine/wind/Bellows.h"
#include "engine/wind/PipeMotion.h"

#include <utility>

namespace pallet {

/// The engine works in spans of at most this many frames, which end at every event.
inline constexpr std::size_t spanFrames = 1024;
using SpanBuffer = std::array<float, spanFrames + MixKernels::overrun>;

/// Those pipes of one chest that the wind moves alike.
struct Stand {
    enum Kind : std::uint8_t { flues, reeds, windless, kinds };

    int chest = none;
    Kind kind = flues;

    auto operator<=>(const Stand&) const = default;
};

/// What shakes and shades the pipes: tremulants, swell boxes and the wind. Fit for the audio thread.
class Wind {
public:
    /// What a stand's sound is multiplied by over a span: `gain` times `gains`, and more or less treble.
    struct Shading {
        float gain = 1;
        const float *gains = nullptr, *trebles = nullptr; ///< null where they do not move
        float treble = 0; ///< as a share of what lies above `trebleHz`, times `trebles`
    };
    static constexpr double trebleHz = 700;

    Wind(const Console& shared, double outputRateHz);

    /// With `atOnce` the shutters jump, as they may while nothing has sounded.
    void follow(const ControlStates& states, bool atOnce);
    /// Whether spans must end at ticks, and `tick` be called there.
    [[nodiscard]] bool ticks() const { return amount > 0 || ticksLeft > 0; }
    void tick();
    /// Moves everything on by one span, which starts at that frame.
    void advance(std::uint64_t now, std::size_t frames);

    /// Over that span. It is valid until the next call.
    Shading shadingOf(Stand stand, std::size_t frames);
    /// As it stands now, for a release to keep. A tremulant that only moves the level has no part in that.
    [[nodiscard]] Shading frozen(Stand stand) const;
    /// How much faster than usual its pipes are to play at the next tick.
    [[nodiscard]] double speedOf(Stand stand) const { return breaths[stand.chest][stand.kind].speed; }

    /// From 0 to 127; 0 for `none`.
    [[nodiscard]] int position(int index) const {
        return index != none ? static_cast<int>(std::lround(positions[index])) : 0;
    }
    [[nodiscard]] bool waveTremulantOn(int windchest) const { return waveStates[windchest] != 0; }
    /// Whether any chest's wave tremulant has changed since this was last asked.
    bool takeWaveChange() { return std::exchange(waveChanged, false); }
    /// How far a pipe's detuner has it from its pitch.
    [[nodiscard]] double detuningHz(const Detuner& detuner) const {
        return detuner.position != none ? (positions[detuner.position] - detuner.rest) * detuner.hzAStep : 0;
    }
    /// Whether any detuner has moved since this was last asked.
    bool takeDetuning() { return std::exchange(detuned, false); }

    /// Pitch moves in straight lines between ticks so many frames apart, counted from the engine's first.
    const std::uint32_t tickFrames;
    Bellows bellows;
    PipeMotion motion;

private:
    struct Modulator {
        SpanBuffer values{};
        bool moving = false;
    };
    struct Glider : Modulator {
        Glide glide;
    };
    struct Shutter {
        Glider gain, treble;
    };
    struct Shaker : Modulator {
        double phase = 0, strength = 0, value = 1;
        bool on = false;
    };
    struct Breath {
        double speed = 1;
        float lastGain = 1, gain = 1; // at the last tick and the next
    };

    void shake(const Tremulant& tremulant, Shaker& shaker, std::size_t frames) const;

    const Console& console;
    const Organ& organ;
    double rateHz, amount = 0;
    std::vector<float> positions;
    std::vector<std::pair<int, float>> detuners; // each position, and where it last stood
    std::vector<Shutter> shutters;               // the enclosures', and then the shades'
    std::vector<std::vector<int>> shuttersOf;    // each windchest
    std::vector<Shaker> shakers;
    std::vector<std::array<Breath, Stand::kinds>> breaths; // for each windchest
    std::vector<std::uint8_t> waveStates;                  // likewise
    SpanBuffer gains{}, trebles{};
    std::size_t sinceTick = 0;
    int ticksLeft = 0;
    bool shakesPitch = false, waveChanged = false, detuned = false;
};

} // namespace pallet
