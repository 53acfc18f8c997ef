// The twin that explains and checks MixVector.cpp.

#include "base/Numbers.h"
#include "dsp/mix/MixKernels.h"

namespace pallet {
namespace {

float interpolate(const SampleView& audio, int channel, const SincFilter& filter, Position position) {
    const int droppedBits = fractionBits - filter.phaseBits;
    const Position rounded = position + (Position{1} << (droppedBits - 1));
    const auto first = static_cast<std::ptrdiff_t>(rounded / oneFrame) + 1 - filter.taps / 2;
    const std::int16_t* row = &filter.rows[(rounded % oneFrame >> droppedBits) * filter.taps];
    double sum = 0;
    for (int tap = 0; tap < filter.taps; ++tap)
        sum += static_cast<double>(row[tap]) * audio.at(channel, first + tap);
    return static_cast<float>(sum / filter.unity);
}

float interpolatePrecisely(const SampleView& audio, int channel, const SincFilter& filter,
                           Position position) {
    const double phase = std::ldexp(toFrames(position % oneFrame), filter.phaseBits);
    const auto first = static_cast<std::ptrdiff_t>(position / oneFrame) + 1 - filter.taps / 2;
    const float* row = &filter.preciseRows[static_cast<std::size_t>(phase) * filter.taps];
    double sum = 0;
    for (int tap = 0; tap < filter.taps; ++tap)
        sum += std::lerp(row[tap], row[tap + filter.taps], phase - std::floor(phase)) *
               audio.at(channel, first + tap);
    return static_cast<float>(sum);
}

/// Lagrange's, through four frames.
float interpolateByCubic(const SampleView& audio, int channel, Position position) {
    const double x = toFrames(position % oneFrame);
    double sum = 0;
    for (int own = -1; own <= 2; ++own) {
        double term = audio.at(channel, static_cast<std::ptrdiff_t>(position / oneFrame) + own);
        for (int other = -1; other <= 2; ++other)
            term *= other != own ? (x - other) / (own - other) : 1;
        sum += term;
    }
    return static_cast<float>(sum);
}

float valueAt(const MixRun& run, int channel, Position position) {
    if (run.direct())
        return run.audio->at(channel, static_cast<std::ptrdiff_t>(position / oneFrame));
    if (run.filter->precise())
        return interpolatePrecisely(*run.audio, channel, *run.filter, position);
    SampleView upper = *run.audio;
    if (upper.format == SampleFormat::int24)
        upper.format = SampleFormat::int16;
    return run.cubic() ? interpolateByCubic(upper, channel, position)
                       : interpolate(upper, channel, *run.filter, position);
}

void mix(const MixRun& run) {
    for (std::size_t i = 0; i < run.frames; ++i) {
        const Position position = run.positionAfter(i);
        const float gain = run.gain * (run.envelope != nullptr ? run.envelope[i] : 1);
        for (int channel = 0; channel < 2; ++channel)
            (channel == 0 ? run.left : run.right)[i] += gain * valueAt(run, channel, position);
    }
}

void shapeFade(const Fade& fade, bool rising, bool combine, float* envelope, std::size_t frames) {
    for (std::size_t i = 0; i < frames; ++i)
        envelope[i] = fade.gain(rising, i) * (combine ? envelope[i] : 1);
}

} // namespace

float SampleView::at(int channel, std::ptrdiff_t frame) const {
    if (format == SampleFormat::float32)
        return scale * static_cast<const float*>(planes[channel])[frame];
    const float upper = static_cast<const std::int16_t*>(planes[channel])[frame];
    return scale * (format == SampleFormat::int24 ? upper + static_cast<float>(lowBytes[channel][frame]) / 256
                                                  : upper);
}

float Fade::gain(bool rising, std::size_t framesAhead) const {
    const double b = raisedCosine(static_cast<double>(elapsed + framesAhead) / frames), a = 1 - b;
    return static_cast<float>((rising ? b : a) / std::sqrt(a * a + b * b + 2 * a * b * correlation));
}

const MixKernels& plainMixKernels() {
    static constexpr MixKernels kernels{mix, shapeFade};
    return kernels;
}

} // namespace pallet
