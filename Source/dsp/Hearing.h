#pragma once

#include <cmath>

/// The ear's bands, by Glasberg and Moore's equivalent rectangular bandwidths.
namespace pallet {

inline constexpr double auditoryWideningAHz = 0.00437, auditoryBandsADecade = 21.4;

inline double auditoryBandwidthHz(double hz) {
    return 24.7 * (auditoryWideningAHz * hz + 1);
}

/// The frequency that has so many bands below it.
inline double hzFromAuditoryBands(double bands) {
    return (std::pow(10.0, bands / auditoryBandsADecade) - 1) / auditoryWideningAHz;
}

} // namespace pallet
