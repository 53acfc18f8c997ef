#pragma once

#include <array>
#include <cmath>
#include <vector>

/// What a set may say of each single pipe: how it shakes, how its box shades it, and what detunes it.
namespace pallet {

inline constexpr int none = -1;

/// A deviation that repeats, as a share of what it moves.
struct Curve {
    static constexpr int pointsACycle = 64;

    std::vector<float> points; ///< of whole cycles

    /// It may be asked for any number of cycles from 0 on.
    [[nodiscard]] float at(double cycles) const {
        const auto whole = static_cast<std::size_t>(cycles * pointsACycle);
        const std::size_t index = whole % points.size();
        return std::lerp(points[index], points[index + 1 < points.size() ? index + 1 : 0],
                         static_cast<float>(cycles * pointsACycle - static_cast<double>(whole)));
    }
};

/// How a tremulant moves some of its pipes. It runs at the tremulant's speed.
struct Waveform {
    int tremulant = none;
    Curve pitch, level;
    Curve upperLevel;     ///< of the third partial and above; empty where they move as the first does
    bool standIn = false; ///< Pallet's own, under which a reed's pitch moves less than a flue's
};

struct Shake {
    int waveform = none;
    float levelDepth = 1, pitchDepth = 1; ///< as shares of the waveform's
};

/// A swell box, as one pipe is heard through it. All of this moves evenly with the shutters, and when they
/// are open nothing is lost.
struct BoxFilter {
    int position = none;
    float lossDb = 0, shelfDb = 0; ///< when shut: overall, and further at `leastHz`
    /// Where the shelf passes most and least, shut and open. Either may be the higher.
    std::array<float, 2> mostHz{}, leastHz{};
};

/// A position that takes a pipe out of tune as it leaves its rest.
struct Detuner {
    int position = none;
    float rest = 0, hzAStep = 0;
};

struct PipeTraits {
    std::array<Shake, 2> shakes;
    BoxFilter box;
    Detuner detuner;
    float brightnessDb = 0;           ///< as a Trim's
    float trebleDb = 0, trebleHz = 0; ///< a shelf that is half done there
    float balance = 0;                ///< -1 doubles the left side and mutes the right
    float windFlow = 0;               ///< in kilograms a second; 0 where it is not stated
    bool windless = false;            ///< it is struck, or its wind never sags

    /// Whether a voice of it has filters that move.
    [[nodiscard]] bool moves() const { return shakes[0].waveform != none || box.position != none; }
};

} // namespace pallet
