// The twin that explains and checks ShelfVector.cpp.

#include "base/Numbers.h"
#include "dsp/filter/ShelfKernels.h"

#include <complex>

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

} // namespace

Shelf Shelf::of(double poleHz, double rateHz, double low, double high) {
    const double pole = std::exp(-2 * pi * std::min(poleHz / rateHz, 0.5));
    return {static_cast<float>(pole), static_cast<float>(low),
            static_cast<float>((high - low) * (1 + pole) / (2 * pole))};
}

double Shelf::gainAt(double hz, double rateHz) const {
    const auto below = (1.0 - pole) / (1.0 - std::polar<double>(pole, -2 * pi * hz / rateHz));
    return std::abs(double{flat} + double{treble} * (1.0 - below));
}

const ShelfKernels& plainShelfKernels() {
    static constexpr ShelfKernels kernels{filter};
    return kernels;
}

} // namespace pallet
