#include "alignment/Turning.h"

#include <algorithm>
#include <numeric>

namespace pallet {

Meeting::Meeting(std::span<const Microphone> microphones, double position, double offset, std::size_t side) {
    for (const auto& microphone : microphones) {
        microphone.held->addTo(held, position, side, microphone.gain);
        microphone.release->addTo(release, offset, side, microphone.gain);
    }
}

Turn chooseTurn(std::span<const Microphone> microphones, double position, double offset, double fadeFrames) {
    const auto paces = microphones.front().held->paces();
    const std::size_t count = paces.size();
    const auto apart = static_cast<std::uint64_t>(std::llround((position - offset) * 0x1p32));
    std::array<std::array<float, mostPartials>, 2> turns{}, gains{};
    float heldPower = 1e-20f, releasePower = 1e-20f;
    for (std::size_t side = 0; side < 2; ++side) {
        const Meeting middle(microphones, position + fadeFrames / 2, offset + fadeFrames / 2, side);
        for (std::size_t k = 0; k < count; ++k) {
            const Phasor product = middle.held[k] * middle.release[k].conjugate() *
                                   Phasor::at(toTurns(phaseAfter(paces[k], apart)));
            turns[side][k] = product.turns();
            gains[side][k] = std::sqrt(product.power()) - product.re; // |h r| (1 - cos angle)
            heldPower += middle.held[k].power();
            releasePower += middle.release[k].power();
        }
    }
    constexpr float leastShare = 3e-5f;
    const float whole = std::sqrt(heldPower * releasePower);
    std::array<std::pair<float, std::uint8_t>, mostPartials> ranked;
    std::size_t wanting = 0;
    for (std::size_t k = 0; k < count; ++k)
        if (const float gain = gains[0][k] + gains[1][k]; gain > leastShare * whole)
            ranked[wanting++] = {gain, static_cast<std::uint8_t>(k)};
    Turn turn{.count = std::min<std::size_t>(wanting, Oscillators::most)};
    std::nth_element(ranked.begin(), ranked.begin() + turn.count, ranked.begin() + wanting, std::greater{});
    for (std::size_t index = 0; index < turn.count; ++index) {
        const auto [gain, k] = ranked[index];
        turn.partials[index] = k;
        turn.turns[0][index] = turns[0][k];
        turn.turns[1][index] = turns[1][k];
        turn.correlationGained += gain / whole;
    }
    return turn;
}

} // namespace pallet
