#pragma once

#include "dsp/oscillators/Turns.h"

#include <array>
#include <span>

/// A sound's partials as slow complex envelopes, known at knots: partial k is Re(envelope(n) * exp(j pace
/// n)). Frames are those of the held sound. Reading is fit for the audio thread.
namespace pallet {

inline constexpr std::size_t mostPartials = 48;
/// How long a pipe is taken to be still finding its speech.
inline constexpr double speechSeconds = 0.375;
using PartialValues = std::array<Phasor, mostPartials>;

/// Of an attack and its loops, counted from the start of its file.
struct HeldPartials {
    struct Point {
        std::uint8_t phase; ///< in 256ths of a turn
        std::uint8_t level; ///< in 16ths of an octave below `peak`
    };

    std::span<char> bytes; ///< each partial's pace; then points by knot, channel and partial
    std::uint32_t partials = 0, channels = 0, knots = 0;
    /// The knots lie closer while the pipe begins to speak.
    std::uint32_t speechKnots = 0, speechHop = 1, sustainHop = 1;
    float peak = 0;

    [[nodiscard]] std::size_t bytesNeeded() const {
        return std::size_t{partials} * (sizeof(Phase) + std::size_t{knots} * channels * sizeof(Point));
    }
    [[nodiscard]] std::span<Phase> paces() const {
        return {reinterpret_cast<Phase*>(bytes.data()), partials};
    }
    [[nodiscard]] Point* row(std::size_t knot, std::size_t channel) const {
        return reinterpret_cast<Point*>(bytes.data() + partials * sizeof(Phase)) +
               (knot * channels + channel) * partials;
    }
    [[nodiscard]] std::size_t frameOf(std::size_t knot) const {
        return knot <= speechKnots ? knot * speechHop
                                   : std::size_t{speechKnots} * speechHop + (knot - speechKnots) * sustainHop;
    }

    /// Adds `gain` times the envelopes. Mono serves both sides.
    void addTo(PartialValues& sum, double frame, std::size_t side, float gain) const;
    void prefetch(double frame) const;

private:
    [[nodiscard]] std::pair<std::size_t, float> place(double frame) const;
};

/// Of the opening of a release, counted from its cue.
struct ReleasePartials {
    struct Point {
        std::int16_t re, im; ///< in units of `scale`
    };

    std::span<char> bytes; ///< points by knot, channel and partial
    /// By knot and partial: how much of a turn is given up before the next knot, in 255ths. A take's
    /// microphones share it.
    std::span<char> haste;
    std::uint32_t partials = 0, channels = 0, knots = 0, hop = 1;
    std::int32_t firstFrame = 0;
    float scale = 0;

    [[nodiscard]] std::size_t bytesNeeded() const {
        return std::size_t{partials} * knots * channels * sizeof(Point);
    }
    [[nodiscard]] Point* row(std::size_t knot, std::size_t channel) const {
        return reinterpret_cast<Point*>(bytes.data()) + (knot * channels + channel) * partials;
    }

    /// The two rows around a frame, and the weight of each.
    struct Between {
        const Point *earlier, *later;
        float earlierWeight, laterWeight;

        [[nodiscard]] Phasor operator[](std::size_t k) const {
            return Phasor{static_cast<float>(earlier[k].re), static_cast<float>(earlier[k].im)} *
                       earlierWeight +
                   Phasor{static_cast<float>(later[k].re), static_cast<float>(later[k].im)} * laterWeight;
        }
    };
    [[nodiscard]] Between at(double frame, std::size_t side, float gain = 1) const;
    void addTo(PartialValues& sum, double frame, std::size_t side, float gain) const;
    [[nodiscard]] const std::uint8_t* hasteAt(double frame) const;
    void prefetch(double fromFrame, double toFrame) const;
};

} // namespace pallet
