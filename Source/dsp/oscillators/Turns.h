#pragma once

#include <cmath>
#include <cstdint>

/// Angles in turns, by polynomials with no branch, so that loops over partials vectorise.
namespace pallet {

/// An angle, or an angle a frame, of which 2^32 is a turn. It wraps by itself.
using Phase = std::uint32_t;

inline Phase toPhase(double turns) {
    return static_cast<Phase>(std::llround((turns - std::floor(turns)) * 0x1p32));
}

/// From -1/2 to 1/2.
inline float toTurns(Phase phase) {
    return static_cast<float>(static_cast<std::int32_t>(phase)) * 0x1p-32f;
}

/// Where a partial of this pace stands after `frames`, which has 32 bits of fraction and may have wrapped
/// below 0.
inline Phase phaseAfter(Phase pace, std::uint64_t frames) {
    return static_cast<Phase>(pace * frames >> 32);
}

/// The same angle from -1/2 to 1/2, if it was within 64 turns.
inline float wrapTurns(float turns) {
    return turns - static_cast<float>(static_cast<int>(turns + 64.5f) - 64);
}

/// sin 2πx over x, from x², for x from -1/4 to 1/4. The error is below -115 dB.
inline constexpr float sineTerms[]{6.2831640f, -41.337142f, 81.340769f, -70.993433f};

struct Phasor {
    float re = 0, im = 0;

    /// For `turns` from -1/2 to 1/2.
    static Phasor at(float turns) {
        const auto sine = [](float x) {
            const float square = x * x;
            return x *
                   (sineTerms[0] + square * (sineTerms[1] + square * (sineTerms[2] + square * sineTerms[3])));
        };
        const float quarter = 0.25f - std::abs(turns);
        return {sine(quarter), sine(std::copysign(0.25f - std::abs(quarter), turns))};
    }

    /// To a thousandth of a radian.
    [[nodiscard]] float turns() const {
        const float x = std::abs(re), y = std::abs(im), slope = (y - x) / (y + x + 1e-30f),
                    square = slope * slope;
        const float inQuadrant =
            0.125f + slope * (0.15841740f + square * (-0.04594640f + square * 0.01262737f));
        return std::copysign(0.25f - std::copysign(0.25f - inQuadrant, re), im);
    }

    [[nodiscard]] float power() const { return re * re + im * im; }
    [[nodiscard]] Phasor conjugate() const { return {re, -im}; }
    Phasor operator+(Phasor other) const { return {re + other.re, im + other.im}; }
    Phasor operator*(Phasor other) const {
        return {re * other.re - im * other.im, re * other.im + im * other.re};
    }
    Phasor operator*(float gain) const { return {re * gain, im * gain}; }
};

} // namespace pallet
