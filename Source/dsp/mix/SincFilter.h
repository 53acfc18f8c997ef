#pragma once

#include "base/Memory.h"

#include <cstdint>
#include <memory>
#include <span>

namespace pallet {

enum class Quality : std::uint8_t { standard, high };

/// A Kaiser-windowed sinc. The standard one is in 16-bit integers, tabulated at so many fractions of a frame
/// that the nearest will do. That of high quality is in floats, and interpolated between its rows.
struct SincFilter {
    static constexpr int tapGroup = 16;
    static constexpr int mostTaps = 128;
    static constexpr int finestPhaseBits = 12, precisePhaseBits = 8;

    /// `cutoff` is in cycles a source frame.
    SincFilter(int tapCount, int bitsOfPhase, double cutoff, Quality quality);

    [[nodiscard]] bool precise() const { return rows.empty(); }

    int taps;
    int phaseBits;
    float unity = 1; ///< the integer that stands for 1, low enough that no sum over 16-bit samples overflows
                     ///< 32 bits
    /// Row p interpolates at p / 2^phaseBits past a frame; its first tap falls taps / 2 - 1 frames before
    /// that.
    AlignedVector<std::int16_t> rows;
    AlignedVector<float> preciseRows; ///< in their place, with one more at the end
};

/// The filters for one output rate. Reading a pipe faster moves its top partials past Nyquist, so faster
/// steps get longer filters with a lower cutoff, but only as far as needed to keep what folds back out of
/// hearing.
class FilterBank {
public:
    /// Made once for each rate. Not for the audio thread.
    static std::shared_ptr<const FilterBank> forRate(double outputRateHz);
    explicit FilterBank(double outputRateHz);

    /// `step` is in source frames an output frame.
    [[nodiscard]] const SincFilter& choose(double step, double sourceRateHz,
                                           Quality quality = Quality::standard) const;

private:
    struct Series {
        Series(double outputRateHz, Quality quality);

        SincFilter sharp; // for low source rates, whose whole band is audible
        std::vector<double> fastestSteps;
        std::vector<SincFilter> filters;
    };

    Series standard, high;
};

/// `frames` values of `source` at start, start + step, ... in floating point, for analysis and plots.
std::vector<float> resample(std::span<const float> source, double start, double step, std::size_t frames);

} // namespace pallet
