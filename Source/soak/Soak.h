#pragma once

#include "base/Parallel.h"
#include "engine/Engine.h"

namespace pallet {

struct SoakReport {
    static constexpr std::int64_t mostGrowthBytes = 4 << 20;
    static constexpr double mostDriftCents = 0.2;

    std::uint64_t moves = 0, nonFiniteSamples = 0;
    int rests = 0, stuckVoices = 0, mostVoices = 0;
    int lateVoices = 0, tailsCut = 0;   ///< by the hardships that it brings about, so they are no faults
    std::int64_t memoryGrowthBytes = 0; ///< from the end of the first eighth to the end
    std::optional<double> driftCents;   ///< none where no stop gives a steady pitch

    [[nodiscard]] bool passed() const {
        return nonFiniteSamples == 0 && stuckVoices == 0 && memoryGrowthBytes <= mostGrowthBytes &&
               std::abs(driftCents.value_or(0)) <= mostDriftCents;
    }
};

/// Plays at random for so long, in blocks of every size, at times with a late disk or a slow processor. Every
/// few minutes the hands come off, the voices must end, and the engine is swapped for a new one. Beside it a
/// second engine holds one retuned note throughout.
SoakReport soak(const std::shared_ptr<const Instrument>& instrument, const EngineSetup& setup, double seconds,
                const Progress& progress = {});

} // namespace pallet
