#include "alignment/SlopeTable.h"

#include <algorithm>

namespace pallet {
namespace {

int valueClass(float value, float peak) {
    constexpr float classes = SlopeTable::valueClasses;
    return static_cast<int>(std::clamp((value / peak + 1) * classes / 2, 0.0f, classes - 1));
}

} // namespace

SlopeTable SlopeTable::build(const HeldSound& held, const JoinTarget& target) {
    const std::size_t span = target.rateHz / 20, first = target.range.first;
    const float heldPeak = peakOf(held.audio, 0, held.frames);
    if (target.range.frames() < span || heldPeak <= 4.0f / 32768)
        return {};
    SlopeTable table{.peak = std::max(heldPeak, peakOf(target.audio, first, first + span))};
    const auto mono = [&](std::size_t frame) {
        return (target.audio.front()[first + frame] + target.audio.back()[first + frame]) / 2;
    };
    decltype(offsets) seen{};
    for (std::size_t frame = span - 1; frame > 0; --frame)
        seen[mono(frame) > mono(frame - 1) ? 1 : 0][valueClass(mono(frame), table.peak)] =
            static_cast<std::uint16_t>(frame + 1);

    // An empty class borrows from the nearest value with the same slope.
    for (std::size_t slope = 0; slope < 2; ++slope)
        for (int value = 0; value < valueClasses; ++value)
            for (int distance = valueClasses - 1; distance >= 0; --distance)
                for (const int other : {value + distance, value - distance})
                    if (other >= 0 && other < valueClasses && seen[slope][other] != 0)
                        table.offsets[slope][value] = seen[slope][other];
    return table;
}

std::size_t SlopeTable::lookup(float previous, float current) const {
    return peak > 0 ? offsets[current > previous ? 1 : 0][valueClass(current, peak)] : 0;
}

} // namespace pallet
