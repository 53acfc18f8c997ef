#pragma once

#include <cmath>
#include <cstddef>

namespace pallet {

/// A gain that follows its target through two poles, frame by frame: no zipper noise, whatever the block
/// size.
class Glide {
public:
    static constexpr double usualSeconds = 0.008;

    Glide(double start, double rateHz)
        : target(start), first(start), second(start), pace(1 / (usualSeconds * rateHz)) {}

    /// The time constant of each pole.
    void lagBy(double frames) { pace = 1 / frames; }

    void aim(double value) { target = value; }
    void arrive() { first = second = target; }
    [[nodiscard]] double value() const { return second; }

    /// Writes the next gains and returns true, or returns false if it rests at `value()`.
    bool advance(float* gains, std::size_t frames) {
        if (first == target && second == target)
            return false;
        for (std::size_t i = 0; i < frames; ++i) {
            first += pace * (target - first);
            second += pace * (first - second);
            if (std::abs(target - first) + std::abs(target - second) < 1e-7)
                arrive();
            gains[i] = static_cast<float>(second);
        }
        return true;
    }

private:
    double target, first, second, pace;
};

} // namespace pallet
