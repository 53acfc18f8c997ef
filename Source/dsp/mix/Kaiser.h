#pragma once

#include <cmath>

namespace pallet {

/// The modified Bessel function I0, which not every standard library has.
inline double besselI0(double x) {
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-12 * sum; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

/// Kaiser's window over -1 .. 1.
inline double kaiser(double x, double beta) {
    return std::abs(x) > 1 ? 0 : besselI0(beta * std::sqrt(1 - x * x)) / besselI0(beta);
}

} // namespace pallet
