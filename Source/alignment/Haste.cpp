#include "alignment/Haste.h"

#include "dsp/Hearing.h"

#include <algorithm>

namespace pallet {
namespace {

/// Adds, by knot and partial, how far each envelope strays from its pace: by its change before the next knot
/// over its size, in powers. A small change stays within the flat top of its window, and does next to no
/// harm. What lies far under its own top, or under the strongest partial, counts for less.
void addRestlessness(std::vector<float>& sums, const ReleasePartials& table, std::size_t channel) {
    constexpr float underItsTop = 0.06f, underTheStrongest = 0.002f;
    const auto valueOf = [](ReleasePartials::Point point) {
        return Phasor{static_cast<float>(point.re), static_cast<float>(point.im)} * (1.0f / INT16_MAX);
    };
    std::array<float, mostPartials> floors{};
    floors.fill(underTheStrongest);
    for (std::size_t knot = 0; knot + 1 < table.knots; ++knot) {
        const ReleasePartials::Point *earlier = table.row(knot, channel),
                                     *later = table.row(knot + 1, channel);
        for (std::size_t k = 0, count = table.partials; k < count; ++k) {
            const Phasor from = valueOf(earlier[k]), to = valueOf(later[k]);
            floors[k] = std::max(floors[k], underItsTop * from.power());
            const float change =
                (to + from * -1).power() / std::max(floors[k], (from.power() + to.power()) / 2);
            sums[knot * count + k] += change * change / (change + 1);
        }
    }
}

} // namespace

std::vector<char> planHaste(std::span<const Microphone> microphones, int rateHz) {
    const ReleasePartials& shape = *microphones.front().release;
    const std::size_t count = shape.partials;
    std::vector<float> restlessness(count * shape.knots);
    float channels = 0;
    for (const Microphone& microphone : microphones)
        for (std::size_t channel = 0; channel < microphone.release->channels; ++channel, ++channels)
            addRestlessness(restlessness, *microphone.release, channel);

    // Detuning counts for less where the ear's bands are wide.
    constexpr double balance = 5; // of the two harms, as measured on real reeds and flues
    std::array<float, mostPartials> weights{}, toCome{};
    for (std::size_t k = 0; k < count; ++k) {
        const double hz = microphones.front().held->paces()[k] * 0x1p-32 * rateHz,
                     cyclesAKnot = auditoryBandwidthHz(hz) * shape.hop / rateHz;
        weights[k] = static_cast<float>(balance * cyclesAKnot * cyclesAKnot) / channels;
    }
    // Both harms go with the square of the angle, so the best share is found backwards, whatever the angle.
    std::vector<char> haste(restlessness.size());
    for (std::size_t knot = shape.knots; knot-- > 0;)
        for (std::size_t k = 0; k < count; ++k) {
            const float harm = toCome[k] + weights[k] * restlessness[knot * count + k];
            toCome[k] = harm / (1 + harm);
            haste[knot * count + k] = static_cast<char>(std::lrint(UINT8_MAX * toCome[k]));
        }
    return haste;
}

} // namespace pallet
