#include "engine/voices/Turner.h"

#include <algorithm>

namespace pallet {

void Turner::start(const Turn& chosen, const Microphone& microphone, double offset, double step,
                   std::uint32_t heldFor, double frames) {
    release = microphone.release;
    firstOffset = offset;
    pace = step;
    elapsed = 0;
    holdFrames = heldFor;
    length = static_cast<std::uint32_t>(frames) + 1;
    length += static_cast<std::uint32_t>((Oscillators::frames - length % Oscillators::frames) %
                                         Oscillators::frames);
    turn = chosen;
    kept.fill(1);
    bank.count = turn.count;
    const auto fromCue = static_cast<std::uint64_t>(std::llround(offset * 0x1p32));
    for (std::size_t index = 0; index < turn.count; ++index) {
        const Phase own = microphone.held->paces()[turn.partials[index]];
        constexpr double highest = 0.42 * 0x1p32; // past here the resampler takes the partial away
        bank.phases[index] = phaseAfter(own, fromCue);
        bank.paces[index] = static_cast<Phase>(std::min(own * step, highest));
        if (own * step > highest)
            turn.turns[0][index] = turn.turns[1][index] = 0;
    }
    aimAt(0);
}

void Turner::aimAt(std::uint32_t frame) {
    const float glided =
        static_cast<float>(frame - std::min(frame, holdFrames)) / static_cast<float>(length - holdFrames);
    if (glided > 0) {
        const std::uint8_t* haste =
            release->hasteAt(firstOffset + pace * (frame - Oscillators::frames / 2.0));
        const auto weight = static_cast<float>(pace * Oscillators::frames / release->hop / UINT8_MAX);
        for (std::size_t index = 0; index < turn.count; ++index)
            kept[index] /= 1 + weight * static_cast<float>(haste[turn.partials[index]]);
    }
    bank.from = bank.to;
    for (std::size_t side = 0; side < 2; ++side) {
        const auto values = release->at(firstOffset + pace * frame, side);
        auto& to = bank.to[side];
        for (std::size_t index = 0; index < turn.count; ++index)
            to[index] = values[turn.partials[index]];
        for (std::size_t index = 0; index < Oscillators::most; ++index)
            to[index] = to[index] *
                        (Phasor::at((1 - glided) * kept[index] * turn.turns[side][index]) + Phasor{-1, 0});
    }
}

void Turner::addTo(float* left, float* right, std::size_t frames, float gain, const float* envelope) {
    for (std::size_t done = 0; done < frames && running();) {
        const std::size_t within = elapsed % Oscillators::frames,
                          run = std::min(frames - done, Oscillators::frames - within);
        if (within == 0) {
            aimAt(elapsed + Oscillators::frames);
            kernels->oscillate(bank, stretch[0].data(), stretch[1].data());
            for (std::size_t index = 0; index < Oscillators::most; ++index)
                bank.phases[index] += bank.paces[index] * Phase{Oscillators::frames};
        }
        for (std::size_t side = 0; side < 2; ++side) {
            float* out = (side == 0 ? left : right) + done;
            const float* in = &stretch[side][within];
            for (std::size_t i = 0; i < run; ++i)
                out[i] += in[i] * (envelope != nullptr ? gain * envelope[done + i] : gain);
        }
        done += run;
        elapsed += static_cast<std::uint32_t>(run);
    }
}

} // namespace pallet
