#pragma once

#include <cstdint>

namespace pallet {

/// SplitMix64: one word of state, so that every voice can carry its own, and the same on every platform.
class Random {
public:
    explicit Random(std::uint64_t seed = 1) : state(seed) {}

    std::uint64_t next() {
        std::uint64_t z = state += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    /// One of 0 .. count - 1.
    int below(int count) {
        return static_cast<int>(((next() >> 32) * static_cast<std::uint64_t>(count)) >> 32);
    }

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53;
    }

    /// Uniform in -1 .. 1.
    float noise() { return static_cast<float>(static_cast<std::int32_t>(next() >> 32)) * 0x1p-31f; }

private:
    std::uint64_t state;
};

} // namespace pallet
