#include "support/Signals.h"

#include "base/Random.h"

#include <complex>

namespace pallet::test {
namespace {

std::complex<double> phasor(SignalView signal, double cyclesPerFrame, std::size_t firstFrame = 0) {
    std::complex<double> sum;
    double weights = 0;
    for (std::size_t i = 0; i < signal.size(); ++i) {
        const double weight =
            std::pow(std::sin(pi * static_cast<double>(i) / static_cast<double>(signal.size())), 4);
        sum += std::polar(weight, -2 * pi * cyclesPerFrame * static_cast<double>(firstFrame + i)) *
               double{signal[i]};
        weights += weight;
    }
    return 2.0 * sum / weights;
}

} // namespace

Signal sine(double hz, double amplitude, std::size_t frames, double rateHz, double phase) {
    Signal signal(frames);
    for (std::size_t i = 0; i < frames; ++i)
        signal[i] =
            static_cast<float>(amplitude * std::sin(phase + 2 * pi * hz * static_cast<double>(i) / rateHz));
    return signal;
}

Signal noise(double amplitude, std::size_t frames, std::uint64_t seed) {
    Random random(seed);
    Signal signal(frames);
    for (float& value : signal)
        value = static_cast<float>(amplitude) * random.noise();
    return signal;
}

double rmsDb(SignalView signal) {
    double power = 0;
    for (const double value : signal)
        power += value * value;
    return dbFromGain(std::sqrt(power / static_cast<double>(signal.size())));
}

double differenceDb(SignalView a, SignalView b) {
    double error = 0, power = 0;
    for (std::size_t i = 0; i < std::max(a.size(), b.size()); ++i) {
        const double x = i < a.size() ? a[i] : 0, y = i < b.size() ? b[i] : 0;
        error += (x - y) * (x - y);
        power += y * y;
    }
    return power > 0 ? dbFromGain(std::sqrt(error / power)) : NAN; // two silences prove nothing
}

float largestStep(SignalView signal) {
    float largest = 0;
    for (std::size_t i = 1; i < signal.size(); ++i)
        largest = std::max(largest, std::abs(signal[i] - signal[i - 1]));
    return largest;
}

double partialDb(SignalView signal, double hz, double rateHz) {
    return dbFromGain(std::abs(phasor(signal, hz / rateHz)));
}

double centsOff(SignalView signal, double hz, double rateHz) {
    const std::size_t lag = signal.size() / 3;
    const auto early = phasor(signal.first(2 * lag), hz / rateHz),
               late = phasor(signal.subspan(lag, 2 * lag), hz / rateHz, lag);
    if (dbFromGain(std::abs(late)) < rmsDb(signal) - 30)
        return NAN; // there is no such partial
    return centsFromRatio(1 + std::arg(late / early) / (2 * pi * static_cast<double>(lag) * hz / rateHz));
}

double spuriousDb(SignalView signal, double hz, double rateHz) {
    const auto fit = phasor(signal, hz / rateHz);
    return differenceDb(signal, sine(hz, std::abs(fit), signal.size(), rateHz, std::arg(fit) + pi / 2));
}

double keyUpErrorDb(std::array<double, 2> joined, std::array<double, 2> still, std::array<double, 2> held) {
    double error = 0;
    for (std::size_t at = 0; at < joined.size(); ++at)
        error = std::max({error, joined[at] - still[at] - std::max(0.0, held[at]),
                          still[at] + std::min(0.0, held[at]) - joined[at]});
    return error;
}

double percentile(std::vector<double> values, double share) {
    std::ranges::sort(values);
    return values.at(static_cast<std::size_t>(std::lround(share * static_cast<double>(values.size() - 1))));
}

} // namespace pallet::test
