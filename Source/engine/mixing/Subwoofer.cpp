#include "engine/mixing/Subwoofer.h"

namespace pallet {

Outputs Subwoofer::intake(const Outputs& out) {
    Outputs own;
    for (int pair = 1; pair <= Outputs::places; ++pair)
        if (out.has(pair))
            (pair == 1 ? own.main : own.others[pair - 2]) = {channels[2 * pair - 2].audio.data(),
                                                             channels[2 * pair - 1].audio.data()};
    return own;
}

void Subwoofer::deliver(const Outputs& out, int pair, double crossoverHz, double rateHz, std::size_t frames) {
    for (int index = 0; index < countOf(channels); ++index) {
        if (!out.has(index / 2 + 1))
            continue;
        auto& [audio, crossover] = channels[index];
        crossover.tune(crossoverHz, rateHz);
        crossover.split(audio.data(), bass.data(), frames);
        float* to = index % 2 == 0 ? out[index / 2 + 1].left : out[index / 2 + 1].right;
        for (std::size_t i = 0; i < frames; ++i)
            to[i] += std::exchange(audio[i], 0);
    }
    for (std::size_t i = 0; i < frames; ++i) {
        const float half = std::exchange(bass[i], 0) / 2;
        out[pair].left[i] += half;
        out[pair].right[i] += half;
    }
}

} // namespace pallet
