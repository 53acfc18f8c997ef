// The twin that explains and checks ShelfVector.cpp.

#include "base/Numbers.h"
#include "dsp/filter/ShelfKernels.h"

#include <complex>
#include <utility>

namespace pallet {
namespace {

void filter(const ShelfRun& run) {
    Shelf& shelf = *run.shelf;
    for (std::size_t side = 0; side < 2; ++side) {
        float *signal = side == 0 ? run.signal.left : run.signal.right,
              *mix = side == 0 ? run.mix.left : run.mix.right;
        for (std::size_t i = 0; i < run.frames; ++i) {
            shelf.bass[side] = shelf.pole * shelf.bass[side] + (1 - shelf.pole) * signal[i];
            const float out = shelf.flat * signal[i] + shelf.treble *
                                                           (run.trebles != nullptr ? run.trebles[i] : 1) *
                                                           (signal[i] - shelf.bass[side]);
            signal[i] = mix != nullptr ? 0 : out;
            if (mix != nullptr)
                mix[i] += out * run.gain * (run.envelope != nullptr ? run.envelope[i] : 1);
        }
    }
}

void filterPair(const PairRun& run) {
    ShelfPair& pair = *run.pair;
    for (std::size_t side = 0; side < 2; ++side) {
        float *signal = side == 0 ? run.signal.left : run.signal.right,
              *mix = side == 0 ? run.mix.left : run.mix.right;
        for (std::size_t i = 0; i < run.frames; ++i) {
            const float left = static_cast<float>(pair.framesLeft) - static_cast<float>(i);
            float value = std::exchange(signal[i], 0.0f);
            for (MovingShelf& shelf : pair.shelves) {
                if (shelf.doesNothing())
                    continue;
                shelf.bass[side] = shelf.pole * shelf.bass[side] + (1 - shelf.pole) * value;
                value = (shelf.flat - left * shelf.flatStep) * value +
                        (shelf.treble - left * shelf.trebleStep) * (value - shelf.bass[side]);
            }
            mix[i] += value * run.gain * pair.sides[side] * (run.envelope != nullptr ? run.envelope[i] : 1);
        }
    }
    pair.framesLeft -= static_cast<std::uint32_t>(std::min<std::size_t>(pair.framesLeft, run.frames));
}

} // namespace

void ShelfPair::freeze() {
    for (MovingShelf& shelf : shelves) {
        shelf.flat -= static_cast<float>(framesLeft) * std::exchange(shelf.flatStep, 0.0f);
        shelf.treble -= static_cast<float>(framesLeft) * std::exchange(shelf.trebleStep, 0.0f);
    }
    framesLeft = 0;
}

void ShelfPair::aim(const std::array<Shelf, 2>& wanted, std::uint32_t frames) {
    freeze();
    const float pace = frames > 0 ? 1 / static_cast<float>(frames) : 0;
    for (std::size_t index = 0; index < shelves.size(); ++index) {
        MovingShelf& shelf = shelves[index];
        shelf.pole = wanted[index].pole;
        shelf.flatStep = pace * (wanted[index].flat - std::exchange(shelf.flat, wanted[index].flat));
        shelf.trebleStep = pace * (wanted[index].treble - std::exchange(shelf.treble, wanted[index].treble));
    }
    framesLeft = frames;
}

Shelf Shelf::of(double poleHz, double rateHz, double low, double high) {
    constexpr double lowest = 1e-5; // a float must tell the pole from 1
    const double pole = std::exp(-2 * pi * std::clamp(poleHz / rateHz, lowest, 0.5));
    return {static_cast<float>(pole), static_cast<float>(low),
            static_cast<float>((high - low) * (1 + pole) / (2 * pole))};
}

double Shelf::gainAt(double hz, double rateHz) const {
    const auto below = (1.0 - pole) / (1.0 - std::polar<double>(pole, -2 * pi * hz / rateHz));
    return std::abs(double{flat} + double{treble} * (1.0 - below));
}

const ShelfKernels& plainShelfKernels() {
    static constexpr ShelfKernels kernels{filter, filterPair};
    return kernels;
}

} // namespace pallet
