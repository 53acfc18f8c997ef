#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace pallet {

inline constexpr double pi = std::numbers::pi;

inline double gainFromDb(double db) {
    return std::pow(10.0, db / 20);
}

/// Silence comes out as -300 dB.
inline double dbFromGain(double gain) {
    return 20 * std::log10(std::max(gain, 1e-15));
}

inline double ratioFromCents(double cents) {
    return std::exp2(cents / 1200);
}

inline double centsFromRatio(double ratio) {
    return 1200 * std::log2(ratio);
}

inline double hzFromNote(double note) {
    return 440 * std::exp2((note - 69) / 12);
}

/// Rises from 0 at x = 0 to 1 at x = 1, and is flat outside.
inline double raisedCosine(double x) {
    return 0.5 - 0.5 * std::cos(pi * std::clamp(x, 0.0, 1.0));
}

constexpr std::size_t roundUp(std::size_t value, std::size_t multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

/// The length of the fewest whole periods that last so long.
inline double wholePeriods(double periodFrames, double leastFrames) {
    return periodFrames * std::ceil(leastFrames / periodFrames);
}

/// A container's size as the type that indexes the organ's parts.
template <class Container>
int countOf(const Container& items) {
    return static_cast<int>(items.size());
}

} // namespace pallet
