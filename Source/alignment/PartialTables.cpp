#include "alignment/PartialTables.h"

#include "dsp/Prefetch.h"

#include <algorithm>
#include <bit>

namespace pallet {
namespace {

/// 2 to the power of `octaves`, which is from -100 to 0, within 0.03 dB.
float fallenBy(float octaves) {
    const int whole = static_cast<int>(octaves + 127);
    const float rest = octaves + 127 - static_cast<float>(whole);
    return std::bit_cast<float>(whole << 23) * (1 + rest * (0.6565f + rest * 0.3435f));
}

} // namespace

std::pair<std::size_t, float> HeldPartials::place(double frame) const {
    const double speech = static_cast<double>(speechKnots) * speechHop;
    const double at = std::clamp(
        frame < speech ? frame / speechHop : speechKnots + (frame - speech) / sustainHop, 0.0, knots - 1.0);
    const auto knot = std::min<std::size_t>(static_cast<std::size_t>(at), knots - 2);
    return {knot, static_cast<float>(at - static_cast<double>(knot))};
}

/// A partial that is a little off its pace turns steadily, so phase and level are interpolated apart.
void HeldPartials::addTo(PartialValues& sum, double frame, std::size_t side, float gain) const {
    const auto [knot, share] = place(frame);
    const std::size_t channel = std::min<std::size_t>(side, channels - 1), count = partials;
    const Point *earlier = row(knot, channel), *later = row(knot + 1, channel);
    const float top = peak * gain;
    for (std::size_t k = 0; k < count; ++k) {
        const auto turned = static_cast<float>(static_cast<std::int8_t>(later[k].phase - earlier[k].phase));
        const float level = static_cast<float>(earlier[k].level) +
                            share * static_cast<float>(later[k].level - earlier[k].level);
        sum[k] =
            sum[k] + Phasor::at(wrapTurns((static_cast<float>(earlier[k].phase) + share * turned) / 256)) *
                         (top * fallenBy(-level / 16));
    }
}

void HeldPartials::prefetch(double frame) const {
    prefetchBytes(bytes.data(), paces().size_bytes());
    prefetchBytes(row(place(frame).first, 0), std::size_t{3} * channels * partials * sizeof(Point));
}

ReleasePartials::Between ReleasePartials::at(double frame, std::size_t side, float gain) const {
    const double place = std::clamp((frame - firstFrame) / hop, 0.0, knots - 1.0);
    const auto knot = std::min<std::size_t>(static_cast<std::size_t>(place), knots - 2);
    const auto share = static_cast<float>(place - static_cast<double>(knot));
    const std::size_t channel = std::min<std::size_t>(side, channels - 1);
    return {row(knot, channel), row(knot + 1, channel), (1 - share) * scale * gain, share * scale * gain};
}

void ReleasePartials::addTo(PartialValues& sum, double frame, std::size_t side, float gain) const {
    const Between values = at(frame, side, gain);
    for (std::size_t k = 0, count = partials; k < count; ++k)
        sum[k] = sum[k] + values[k];
}

const std::uint8_t* ReleasePartials::hasteAt(double frame) const {
    const auto knot = static_cast<std::size_t>(std::clamp((frame - firstFrame) / hop, 0.0, knots - 1.0));
    return reinterpret_cast<const std::uint8_t*>(haste.data()) + knot * partials;
}

void ReleasePartials::prefetch(double fromFrame, double toFrame) const {
    const Point *first = at(fromFrame, 0).earlier, *end = at(toFrame, 1).later + partials;
    prefetchBytes(first, (end - first) * sizeof(Point));
}

} // namespace pallet
