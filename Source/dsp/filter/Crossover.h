#pragma once

#include "base/Numbers.h"

#include <array>

namespace pallet {

/// Parts one channel into bass and the rest, at 24 dB an octave and in phase with each other (Linkwitz and
/// Riley).
class Crossover {
public:
    void tune(double hz, double rateHz) { slope = std::tan(pi * hz / rateHz); }

    /// Takes the bass out of `signal`, and adds it to `bass`.
    void split(float* signal, float* bass, std::size_t frames) {
        for (std::size_t i = 0; i < frames; ++i) {
            const auto [low, high] = stages[0].next(signal[i], slope);
            bass[i] += static_cast<float>(stages[1].next(low, slope).first);
            signal[i] = static_cast<float>(stages[2].next(high, slope).second);
        }
    }

private:
    /// A Butterworth pair of poles in state-variable form, which can be retuned while it runs.
    struct Stage {
        double band = 0, low = 0;

        std::pair<double, double> next(double in, double g) {
            constexpr double damping = std::numbers::sqrt2;
            const double high = (in - (damping + g) * band - low) / (1 + g * (damping + g)),
                         middle = band + g * high, bottom = low + g * middle;
            band = middle + g * high;
            low = bottom + g * middle;
            return {bottom, high};
        }
    };

    std::array<Stage, 3> stages;
    double slope = 0;
};

} // namespace pallet
