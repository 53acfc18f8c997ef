#pragma once

#include "dsp/filter/Crossover.h"
#include "engine/mixing/Outputs.h"
#include "engine/wind/Wind.h"

namespace pallet {

/// Takes the bass from every pair, and gives it to both channels of one. Fit for the audio thread.
class Subwoofer {
public:
    /// Where to mix a span that is meant for `out`.
    [[nodiscard]] Outputs intake(const Outputs& out);
    /// Adds that span to `out`.
    void deliver(const Outputs& out, int pair, double crossoverHz, double rateHz, std::size_t frames);

private:
    struct Channel {
        SpanBuffer audio{};
        Crossover crossover;
    };
    std::vector<Channel> channels{std::size_t{2} * Outputs::places};
    SpanBuffer bass{};
};

} // namespace pallet
