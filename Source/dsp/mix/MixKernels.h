#pragma once

#include "dsp/mix/SincFilter.h"

#include <array>
#include <cstdint>

namespace pallet {

enum class SampleFormat : std::uint8_t {
    int16,
    int24, ///< a plane of the upper 16 bits, which is all that the sinc and the cubic read, and one of the
           ///< lower 8
    float32
};

/// Audio as the kernels read it: a plane for each channel, with `guardFrames` readable before and after.
struct SampleView {
    static constexpr std::size_t guardFrames = SincFilter::mostTaps / 2 + 8;

    std::array<const void*, 2> planes{};           ///< the same twice for mono
    std::array<const std::uint8_t*, 2> lowBytes{}; ///< int24 only
    float scale = 1;                               ///< from a plane's units to full scale
    SampleFormat format = SampleFormat::int16;
    bool stereo = false;
    bool smooth = false; ///< it has so little treble that a cubic does as well as the sinc

    [[nodiscard]] float at(int channel, std::ptrdiff_t frame) const;
    /// The same audio, with that frame as its first.
    [[nodiscard]] SampleView from(std::ptrdiff_t frame) const {
        SampleView moved = *this;
        for (std::size_t side = 0; side < 2; ++side) {
            moved.planes[side] =
                static_cast<const char*>(planes[side]) + frame * (format == SampleFormat::float32 ? 4 : 2);
            moved.lowBytes[side] += format == SampleFormat::int24 ? frame : 0;
        }
        return moved;
    }
};

/// A frame number with 32 bits of fraction.
using Position = std::uint64_t;
inline constexpr int fractionBits = 32;
inline constexpr Position oneFrame = Position{1} << fractionBits;

constexpr Position toPosition(double frames) {
    return static_cast<Position>(frames * oneFrame);
}

constexpr double toFrames(Position position) {
    return static_cast<double>(position) / oneFrame;
}

/// A run of one voice to be added to a mix.
struct MixRun {
    const SampleView* audio;
    const SincFilter* filter;
    Position position, step;
    float gain;
    const float* envelope; ///< a further gain for each frame, or null
    float *left, *right;
    std::size_t frames;
    std::int64_t bend = 0; ///< added to the step after each frame

    [[nodiscard]] Position positionAfter(std::size_t count) const {
        return position + count * step + static_cast<Position>(bend) * (count * (count - 1) / 2);
    }
    /// Played at its own rate and on a whole frame, audio needs no filter and comes out bit for bit.
    [[nodiscard]] bool direct() const { return step == oneFrame && bend == 0 && position % oneFrame == 0; }
    /// Up to this step, four frames' cubics lie within eight samples.
    [[nodiscard]] bool cubic() const {
        return audio->smooth && !filter->precise() && bend == 0 && step <= oneFrame * 4 / 3 &&
               audio->format != SampleFormat::float32;
    }
};

/// One side of a raised-cosine crossfade. With weights a and b = 1 - a, both sides are divided by
/// sqrt(a² + b² + 2ab·correlation), which holds the level however alike the two sounds are.
struct Fade {
    std::uint32_t frames = 0; ///< 0 for no fade
    std::uint32_t elapsed = 0;
    float correlation = 1;

    [[nodiscard]] bool running() const { return elapsed < frames; }
    [[nodiscard]] float gain(bool rising, std::size_t framesAhead = 0) const;
    bool operator==(const Fade&) const = default;
};

struct MixKernels {
    /// Mixes and envelopes must have this many spare floats after their end.
    static constexpr std::size_t overrun = 16;

    void (*mix)(const MixRun&);
    /// Writes a fade's next gains to `envelope`, or with `combine` multiplies those that are there.
    void (*shapeFade)(const Fade&, bool rising, bool combine, float* envelope, std::size_t frames);
};

const MixKernels& plainMixKernels();
const MixKernels& vectorMixKernels();

} // namespace pallet
