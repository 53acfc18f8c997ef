#include "inspect/BandError.h"

#include "base/Numbers.h"
#include "dsp/Hearing.h"
#include "dsp/transform/Fft.h"

#include <map>
#include <mutex>

namespace pallet {
namespace {

constexpr std::size_t bandCount = 30, thinning = 8;
constexpr double gammatoneWidth = 1.02; // of a rectangular band that passes as much

double centreHz(std::size_t band) { // 1.25 equivalent rectangular bandwidths apart
    return hzFromAuditoryBands(1.5 + 1.25 * static_cast<double>(band));
}

/// Each band is cut from one spectrum, by a gammatone's shape, and comes back as an envelope at an eighth of
/// the rate.
class Ear {
public:
    explicit Ear(int rateHz)
        : frames(bandExcerpt(rateHz).first), whole(frames), narrow(frames / thinning), bins(whole.bins()),
          order(narrow.binOrder()) {
        const std::size_t edge = frames * 3 / 41;
        for (std::size_t n = 0; n < frames; ++n)
            taper.push_back(static_cast<float>(
                raisedCosine(static_cast<double>(std::min(n, frames - 1 - n)) / static_cast<double>(edge))));
        const double binHz = rateHz / static_cast<double>(frames);
        for (std::size_t band = 0; band < bandCount; ++band)
            for (const std::uint32_t slot : order) {
                const auto bin = std::lround(centreHz(band) / binHz) + slot - std::ssize(order) / 2;
                const double detuning = (static_cast<double>(bin) * binHz - centreHz(band)) /
                                        (gammatoneWidth * auditoryBandwidthHz(centreHz(band)));
                const bool exists = bin > 0 && bin < static_cast<long>(frames / 2);
                taps.emplace_back(bins[exists ? bin : 1],
                                  exists ? static_cast<float>(std::pow(1 + detuning * detuning, -2)) : 0);
            }
    }

    static const Ear& at(int rateHz) {
        static std::mutex mutex;
        static std::map<int, Ear> ears;
        const std::scoped_lock lock(mutex);
        return ears.try_emplace(rateHz, rateHz).first->second;
    }

    /// For each band, its power over every run of `width` steps.
    [[nodiscard]] Channels powers(const std::vector<float>& signal, std::size_t width) const {
        AlignedVector<float> spectrum(frames), re(order.size()), im(order.size());
        std::ranges::transform(signal, taper, spectrum.begin(), std::multiplies());
        whole.forward(spectrum.data());
        Channels bands(bandCount, std::vector<float>(order.size() - width));
        for (std::size_t band = 0; band < bandCount; ++band) {
            for (std::size_t slot = 0; slot < order.size(); ++slot) {
                const auto& [bin, weight] = taps[band * order.size() + slot];
                re[slot] = weight * spectrum[bin.re];
                im[slot] = weight * bin.sign * spectrum[bin.im];
            }
            narrow.inverse(re.data(), im.data());
            double sum = 0;
            for (std::size_t step = 0; step < order.size(); ++step) {
                re[step] = re[step] * re[step] + im[step] * im[step];
                sum += re[step];
                if (step >= width) {
                    sum -= re[step - width];
                    bands[band][step - width] = static_cast<float>(std::max(0.0, sum));
                }
            }
        }
        return bands;
    }

private:
    std::size_t frames;
    RealFft whole;
    ComplexFft narrow;
    std::vector<RealFft::Bin> bins;
    std::vector<std::uint32_t> order;
    std::vector<float> taper;
    std::vector<std::pair<RealFft::Bin, float>> taps;
};

/// How far a level departs from the line between its neighbours, in dB RMS.
double unsteadiness(std::span<const float> power, float floor, std::size_t lag) {
    double sum = 0, squares = 0, count = 0;
    for (std::size_t step = lag; step + lag < power.size(); step += 4, ++count) {
        const double middle = power[step] + floor;
        const double bend = 5 * std::log10(middle * middle /
                                           (double{power[step - lag] + floor} * (power[step + lag] + floor)));
        sum += bend;
        squares += bend * bend;
    }
    return count > 0 ? std::sqrt(std::max(0.0, squares / count - std::pow(sum / count, 2))) : 0;
}

} // namespace

std::pair<std::size_t, std::size_t> bandExcerpt(int rateHz) {
    const std::size_t times = rateHz > 144'000 ? 4 : rateHz > 72'000 ? 2 : 1;
    return {8192 * times, 2400 * times};
}

BandError worstBand(const KeyUpAudio& audio, double periodFrames, int rateHz) {
    const auto [frames, before] = bandExcerpt(rateHz);
    const double period = periodFrames > 0 ? periodFrames : 1;
    const auto width = std::clamp<std::size_t>(std::lround(wholePeriods(period, rateHz * 0.005) / thinning),
                                               1, frames / thinning / 2);
    const auto stepAt = [&, keyUp = before](double frame) {
        return static_cast<std::size_t>(
            std::max(0.0, (frame + static_cast<double>(keyUp)) / thinning - static_cast<double>(width) / 2));
    };
    const std::size_t first = stepAt(-static_cast<double>(before) / 8),
                      end = (frames - before * 3 / 8) / thinning - width;
    const std::size_t due = stepAt(std::max(4 * period, rateHz / 50.0));
    const Ear& ear = Ear::at(rateHz);
    std::vector<Channels> held;
    float floor = 1e-20f;
    for (const auto& channel : audio.held)
        for (const auto& band : held.emplace_back(ear.powers(channel, width)))
            floor = std::max(floor, 1e-3f * band[stepAt(0)]);

    BandError worst;
    for (std::size_t side = 0; side < held.size(); ++side) {
        const Channels joined = ear.powers(audio.joined[side], width),
                       release = ear.powers(audio.release[side], width);
        for (std::size_t band = 0; band < bandCount; ++band) {
            float astray = 1;
            for (std::size_t step = first; step < end; ++step) {
                const float heard = joined[band][step] + floor, after = release[band][step] + floor;
                const float other = step <= due ? held[side][band][step] + floor : after;
                const float settled = audio.settledShare * audio.settledShare * release[band][step] + floor;
                astray = std::max({astray, std::min({other, after, settled}) / heard,
                                   heard / std::max({other, after, settled})});
            }
            double db = 10 * std::log10(astray);
            if (db > worst.db)
                db -= 2 * unsteadiness(std::span(held[side][band]).subspan(first, end - first), floor,
                                       rateHz / 100 / thinning);
            if (db > worst.db)
                worst = {db, centreHz(band)};
        }
    }
    return worst;
}

} // namespace pallet
