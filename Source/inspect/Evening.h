#pragma once

#include "loader/Instrument.h"

namespace pallet {

/// A pipe as its builder left it, by the analysis.
struct PipeMeasure {
    int pipe = none;
    double levelDb = 0; ///< of its sustain
    std::optional<double>
        cents; ///< from its key in equal temperament at 440 Hz, where it has a pitch near that
};

/// The rank's own pipes that speak, in order.
std::vector<PipeMeasure> measureRank(const Instrument& instrument, int rank);

/// For each of those, what would bring it into line with its neighbours. A rank's slope is kept.
std::vector<double> evenLevelsDb(std::span<const PipeMeasure> measures);
/// Likewise what would bring it to the rank's pitch. The organ's temperament is kept.
std::vector<double> evenCents(const Instrument& instrument, std::span<const PipeMeasure> measures);

} // namespace pallet
