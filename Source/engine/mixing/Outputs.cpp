#include "engine/mixing/Outputs.h"

namespace pallet {

Outputs Outputs::over(std::span<float* const> channels) {
    Outputs out;
    for (std::size_t pair = 0; pair < channels.size() / 2; ++pair)
        (pair == 0 ? out.main : out.others[pair - 1]) = {channels[2 * pair], channels[2 * pair + 1]};
    return out;
}

Outputs Outputs::from(std::size_t frame) const {
    const auto later = [&](StereoOut pair) {
        return pair.left != nullptr ? StereoOut{pair.left + frame, pair.right + frame} : pair;
    };
    Outputs moved{.main = later(main)};
    std::ranges::transform(others, moved.others.begin(), later);
    return moved;
}

void Outputs::clear(std::size_t frames) const {
    forEachChannel([&](float* channel) { std::fill_n(channel, frames, 0.0f); });
}

void Outputs::fold(std::size_t frames, float gain) const {
    for (const StereoOut& pair : std::span(others).first(mostPairs - 1))
        for (std::size_t i = 0; pair.left != nullptr && i < frames; ++i) {
            main.left[i] += gain * pair.left[i];
            main.right[i] += gain * pair.right[i];
        }
}

void addRoom(Reverb& reverb, const Outputs& out, std::size_t frames, double amount) {
    const bool folds = amount > 0;
    if (folds)
        out.fold(frames);
    reverb.process(out.main, frames, amount);
    if (folds)
        out.fold(frames, -1);
}

} // namespace pallet
