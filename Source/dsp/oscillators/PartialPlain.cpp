// The twin that explains and checks PartialVector.cpp.

#include "base/Numbers.h"
#include "dsp/oscillators/PartialKernels.h"

namespace pallet {
namespace {

void project(const float* const* signals, const float* basis, std::size_t frames, std::size_t columns,
             float* out) {
    for (std::size_t signal = 0; signal < PartialKernels::signalsAtOnce; ++signal)
        for (std::size_t column = 0; column < columns; ++column) {
            double sum = 0;
            for (std::size_t n = 0; n < frames; ++n)
                sum += double{signals[signal][n]} * basis[n * columns + column];
            out[signal * columns + column] = static_cast<float>(sum);
        }
}

void oscillate(const Oscillators& bank, float* left, float* right) {
    for (std::size_t side = 0; side < 2; ++side)
        for (std::uint32_t n = 0; n < Oscillators::frames; ++n) {
            const float share = static_cast<float>(n) / Oscillators::frames;
            double sum = 0;
            for (std::size_t k = 0; k < bank.count; ++k) {
                const Phasor amplitude = bank.from[side][k] * (1 - share) + bank.to[side][k] * share;
                const double angle = 2 * pi * toTurns(bank.phases[k] + n * bank.paces[k]);
                sum += amplitude.re * std::cos(angle) - amplitude.im * std::sin(angle);
            }
            (side == 0 ? left : right)[n] = static_cast<float>(sum);
        }
}

} // namespace

const PartialKernels& plainPartialKernels() {
    static constexpr PartialKernels kernels{project, oscillate};
    return kernels;
}

} // namespace pallet
