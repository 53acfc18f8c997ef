#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace pallet {

/// Keeps a stereo signal within full scale with no latency. It leaves alone whatever stays below its ceiling.
class Limiter {
public:
    static constexpr float ceiling = 0.98f;

    explicit Limiter(double rateHz = 48000)
        : holdFrames(static_cast<int>(rateHz / 10)), recovery(4 / rateHz) {}

    void process(float* left, float* right, std::size_t frames) {
        for (std::size_t i = 0; i < frames; ++i) {
            const double peak = std::max(std::abs(left[i]), std::abs(right[i]));
            // The hold outlasts a 32' pipe's period, so a steady tone gets a steady gain and no distortion.
            if (peak * gain >= ceiling * 0.99 && (gain < 1 || peak > ceiling))
                holding = holdFrames;
            else if (holding > 0)
                --holding;
            else
                gain = std::min(1.0, gain * (1 + recovery));
            if (peak * gain > ceiling)
                gain = ceiling / peak;
            left[i] *= static_cast<float>(gain);
            right[i] *= static_cast<float>(gain);
        }
    }

private:
    int holdFrames, holding = 0;
    double recovery, gain = 1;
};

} // namespace pallet
