#include "alignment/Period.h"

#include "base/Numbers.h"
#include "dsp/transform/Correlation.h"
#include "dsp/transform/Dct.h"

#include <bit>
#include <map>
#include <mutex>
#include <numeric>

namespace pallet {
namespace {

constexpr double lowestPitchHz = 15;

struct PeriodPlan {
    explicit PeriodPlan(std::size_t size) : fft(size), dct(size / 2), bins(fft.bins()), hann(size) {
        for (std::size_t n = 0; n < size; ++n)
            hann[n] = static_cast<float>(
                0.5 - 0.5 * std::cos(2 * pi * static_cast<double>(n) / static_cast<double>(size)));
    }

    static const PeriodPlan& forSize(std::size_t size) {
        static std::mutex mutex;
        static std::map<std::size_t, PeriodPlan> plans;
        const std::scoped_lock lock(mutex);
        return plans.try_emplace(size, size).first->second;
    }

    RealFft fft;
    Dct2 dct;
    std::vector<RealFft::Bin> bins;
    std::vector<float> hann;
};

/// Channels are added as powers, since microphones may stand in opposite phase.
std::vector<float> powerSpectrum(const Channels& sustain, const PeriodPlan& plan) {
    const std::size_t size = plan.fft.size();
    std::vector<float> power(size / 2);
    AlignedVector<float> spectrum(size);
    for (const auto& channel : sustain) {
        for (std::size_t n = 0; n < size; ++n)
            spectrum[n] = channel[n] * plan.hann[n];
        plan.fft.forward(spectrum.data());
        for (std::size_t k = 3; k < power.size(); ++k) { // below that lies any DC offset
            const float re = spectrum[plan.bins[k].re], im = spectrum[plan.bins[k].im];
            power[k] += re * re + im * im;
        }
    }
    return power;
}

struct Partial {
    double frequency; ///< in cycles a frame
    double power;
};

/// The peaks that stand clear of the spectrum around them, strongest first.
std::vector<Partial> findPartials(const std::vector<float>& power, float strongest) {
    constexpr std::size_t mostPeaks = 64;
    std::vector<Partial> partials;
    for (std::size_t k = 4; k + 4 < power.size(); ++k) {
        const float top = power[k];
        if (top < 1e-5f * strongest || top <= power[k - 1] || top < power[k + 1])
            continue;
        if (top < strongest && top < 16 * std::min(power[k - 3] + power[k - 4], power[k + 3] + power[k + 4]))
            continue;
        // Under a Hann window the three magnitudes give the frequency exactly.
        const double before = std::sqrt(power[k - 1]), after = std::sqrt(power[k + 1]);
        const double shift = 2 * (after - before) / (before + 2 * std::sqrt(top) + after);
        partials.push_back({(static_cast<double>(k) + shift) / static_cast<double>(2 * power.size()),
                            double{power[k - 1]} + top + power[k + 1]});
    }
    std::ranges::sort(partials, std::greater{}, &Partial::power);
    partials.resize(std::min(partials.size(), mostPeaks));
    return partials;
}

/// The lag at which the log spectrum ripples most: the spacing of the harmonics, whichever of them are
/// strong.
double cepstralPeriod(const std::vector<float>& power, float strongest, const PeriodPlan& plan,
                      double longest) {
    std::vector<float> cepstrum(power.size()), scratch(power.size());
    // A float's bit pattern is its logarithm, scaled and nearly straight, which is all that a peak needs.
    std::ranges::transform(power, cepstrum.begin(), [floor = 1e-7f * strongest](float value) {
        return static_cast<float>(std::bit_cast<std::int32_t>(value + floor) -
                                  std::bit_cast<std::int32_t>(floor));
    });
    plan.dct.transform(cepstrum.data(), scratch.data());
    constexpr std::ptrdiff_t shortest = 32; // shorter lags show the spectrum's slope
    const auto end = cepstrum.begin() + std::min(std::ssize(cepstrum), static_cast<std::ptrdiff_t>(longest));
    return static_cast<double>(std::max_element(cepstrum.begin() + shortest, end) - cepstrum.begin());
}

/// The share of the partials' power that does not repeat after `period`.
double misfit(const std::vector<Partial>& partials, double period) {
    double astray = 0, total = 0;
    for (const auto& [frequency, power] : partials) {
        const double harmonic = frequency * period;
        astray += power * std::min(1.0, 16 * std::pow(harmonic - std::round(harmonic), 2));
        total += power;
    }
    return astray / total;
}

/// The strongest partial is some harmonic of the pitch. The cepstrum says which; a low one is tried too,
/// since a flute has too few harmonics to show there. Of those that explain the partials, the shortest period
/// wins.
double coarsePeriod(const std::vector<Partial>& partials, double cepstral, double longest) {
    const double strongestPeriod = 1 / partials.front().frequency;
    std::vector<double> harmonics(12);
    std::iota(harmonics.begin(), harmonics.end(), 1);
    for (const double share : {1.0 / 3, 0.5, 1.0})
        if (const double harmonic = std::round(share * cepstral / strongestPeriod);
            harmonic > harmonics.back())
            harmonics.push_back(harmonic);

    double best = strongestPeriod, bestMisfit = misfit(partials, best);
    for (const double harmonic : harmonics) {
        // Any longer period fits a little better by chance, so it has to fit far better.
        constexpr double negligible = 0.001, farBetter = 0.25;
        const double period = harmonic * strongestPeriod, fit = misfit(partials, period);
        if (period <= longest && fit + negligible < farBetter * (bestMisfit + negligible)) {
            best = period;
            bestMisfit = fit;
        }
    }
    return best;
}

/// The normalised autocorrelation, with the window's own taken out.
class Autocorrelation {
public:
    Autocorrelation(const std::vector<float>& power, const PeriodPlan& plan) : values(plan.fft.size()) {
        for (std::size_t k = 1; k < power.size(); ++k)
            values[plan.bins[k].re] = power[k];
        plan.fft.inverse(values.data());
    }

    [[nodiscard]] double at(std::size_t lag) const {
        const double angle = 2 * pi * static_cast<double>(lag) / static_cast<double>(values.size());
        return values[lag] / (values[0] * (2 + std::cos(angle)) / 3);
    }

    /// The peak that `guess` lies on the slope of; its offset counts from lag 0.
    [[nodiscard]] Peak peakNear(double guess) const {
        auto lag = std::max<std::size_t>(2, std::lround(guess));
        while (lag + 2 < values.size() / 2 && at(lag + 1) > at(lag))
            ++lag;
        while (lag > 2 && at(lag - 1) > at(lag))
            --lag;
        Peak peak = refinePeak(at(lag - 1), at(lag), at(lag + 1));
        peak.offset += static_cast<double>(lag);
        return peak;
    }

private:
    AlignedVector<float> values;
};

} // namespace

std::vector<float> powerSpectrum(const Channels& audio) {
    return powerSpectrum(audio, PeriodPlan::forSize(audio.at(0).size()));
}

std::size_t periodWindowFrames(int rateHz) {
    return std::bit_ceil(static_cast<std::size_t>(rateHz) * 5 / 8);
}

std::optional<double> estimatePeriod(const Channels& sustain, int rateHz) {
    const std::size_t size = std::bit_floor(sustain.at(0).size());
    if (size < 1024)
        return std::nullopt;
    const auto& plan = PeriodPlan::forSize(size);
    const auto power = powerSpectrum(sustain, plan);
    const float strongest = peakOf(power);
    if (strongest < 1e-12f)
        return std::nullopt;
    const auto partials = findPartials(power, strongest);
    if (partials.empty())
        return std::nullopt;
    const double reach = static_cast<double>(size) / 4, longest = std::min(rateHz / lowestPitchHz, reach);
    double period = coarsePeriod(partials, cepstralPeriod(power, strongest, plan, longest), longest);
    if (period > longest)
        return std::nullopt;

    // The peak many periods away fixes the period as many times more finely. Noise has faded long before.
    constexpr double alike = 0.5;
    const Autocorrelation correlation(power, plan);
    const double proofLag = std::min(std::max(3 * period, 0.02 * rateHz), reach / 2);
    double reached = 0;
    for (double periods = std::ceil(32 / period); periods * period <= reach; periods *= 2) {
        const Peak peak = correlation.peakNear(periods * period);
        if (peak.height < alike || std::abs(peak.offset - periods * period) > period / 4)
            break;
        period = peak.offset / periods;
        reached = peak.offset;
    }
    return reached >= proofLag ? std::optional(period) : std::nullopt;
}

double sustainPeriod(const HeldSound& held) {
    if (held.loops.empty())
        return 0;
    return estimatePeriod(held.sustain(periodWindowFrames(held.rateHz)), held.rateHz).value_or(0);
}

} // namespace pallet
