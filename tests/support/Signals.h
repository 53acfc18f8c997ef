#pragma once

#include "base/Numbers.h"
#include "sample/StoredAudio.h"

/// Making signals, and measuring them in dB and cents.
namespace pallet::test {

using Signal = std::vector<float>;
using SignalView = std::span<const float>;

inline constexpr int rate = 48000;

constexpr std::size_t ms(double milliseconds) {
    return static_cast<std::size_t>(milliseconds * rate / 1000);
}

Signal sine(double hz, double amplitude, std::size_t frames, double rateHz = rate, double phase = 0);
Signal noise(double amplitude, std::size_t frames, std::uint64_t seed = 1);

double rmsDb(SignalView signal);
/// The power of a - b over that of b. A signal counts as silent past its end.
double differenceDb(SignalView a, SignalView b);
float largestStep(SignalView signal);
/// The amplitude of the partial at `hz`, in dB, under a window that shuts out its neighbours.
double partialDb(SignalView signal, double hz, double rateHz = rate);
/// How far the partial near `hz` is from it. It must be within a cycle over the signal's length.
double centsOff(SignalView signal, double hz, double rateHz = rate);
/// All but the best-fitting sinusoid at `hz`, over that sinusoid.
double spuriousDb(SignalView signal, double hz, double rateHz = rate);
/// From the changes of level over two windows after a key-up: with the sound moving, with it still, and with
/// the key held. The first may lie anywhere between going on and standing still.
double keyUpErrorDb(std::array<double, 2> joined, std::array<double, 2> still, std::array<double, 2> held);
/// The value below which `share` of them lie.
double percentile(std::vector<double> values, double share);

} // namespace pallet::test
