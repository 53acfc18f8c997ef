#include "sample/StoredAudio.h"

#include "base/Numbers.h"
#include "dsp/PeakKernels.h"

#include <bit>
#include <cstring>

namespace pallet {
namespace {

std::size_t planeFrames(std::size_t frames) {
    return roundUp(frames + 2 * SampleView::guardFrames, 32);
}

/// In a form that compilers vectorise, and exact for whole numbers up to 2^24.
int nearestInteger(float x) {
    const int whole = static_cast<int>(x);
    return whole + static_cast<int>(2 * (x - static_cast<float>(whole)));
}

} // namespace

SampleFormat storageFormat(int fileBits, MemoryMode mode) {
    if (mode == MemoryMode::compact || fileBits <= 16)
        return SampleFormat::int16;
    return fileBits <= 24 ? SampleFormat::int24 : SampleFormat::float32;
}

float peakOf(std::span<const float> values) {
    std::int32_t largest = 0; // magnitudes order as their bit patterns do, and an integer maximum vectorises
    for (const float value : values)
        largest = std::max(largest, std::bit_cast<std::int32_t>(value) & 0x7fffffff);
    return std::bit_cast<float>(largest);
}

float peakOf(const Channels& audio, std::size_t first, std::size_t end) {
    float peak = 0;
    for (const std::span channel : audio)
        if (first < std::min(end, channel.size()))
            peak = std::max(peak, peakOf(channel.subspan(first, std::min(end, channel.size()) - first)));
    return peak;
}

double powerOf(const Channels& audio, std::size_t first, std::size_t end) {
    end = std::min(end, audio[0].size());
    if (first >= end)
        return 0;
    double energy = 0;
    for (const auto& channel : audio)
        energy += vectorPeakKernels().dot(&channel[first], &channel[first], end - first);
    return energy / static_cast<double>((end - first) * audio.size());
}

Channels excerpt(const Channels& audio, std::ptrdiff_t first, std::ptrdiff_t end) {
    Channels result;
    for (const auto& channel : audio) {
        auto& out = result.emplace_back(end - first);
        const auto from = std::max<std::ptrdiff_t>(first, 0), to = std::min(end, std::ssize(channel));
        if (from < to)
            std::copy(channel.begin() + from, channel.begin() + to, out.begin() + (from - first));
    }
    return result;
}

std::size_t StoredAudio::bytesFor(std::size_t frames, int channels, SampleFormat format) {
    const std::size_t sampleBytes = format == SampleFormat::int16 ? 2 : format == SampleFormat::int24 ? 3 : 4;
    return planeFrames(frames) * channels * sampleBytes;
}

StoredAudio StoredAudio::store(const Channels& audio, int fileBits, MemoryMode mode, Arena& arena) {
    const std::size_t count = audio[0].size(), frames = count - 2 * SampleView::guardFrames;
    StoredAudio stored{.frames = static_cast<std::uint32_t>(frames),
                       .format = storageFormat(fileBits, mode),
                       .stereo = audio.size() == 2};
    stored.bytes = arena.allocate(bytesFor(frames, stored.channels(), stored.format));
    if (stored.format != SampleFormat::float32) {
        const bool scaled = mode == MemoryMode::compact && fileBits > 16;
        stored.scale = scaled ? std::max(peakOf(audio, 0, count), 1e-10f) / 32767 : 1.0f / 32768;
    }
    const std::size_t stride = planeFrames(frames);
    const float factor = 1 / stored.scale;
    for (std::size_t c = 0; c < audio.size(); ++c) {
        const float* in = audio[c].data();
        auto* upper = reinterpret_cast<std::int16_t*>(stored.bytes.data()) + c * stride;
        if (stored.format == SampleFormat::float32) {
            std::memcpy(&stored.bytes[c * stride * sizeof(float)], in, count * sizeof(float));
        } else if (stored.format == SampleFormat::int16) {
            for (std::size_t i = 0; i < count; ++i)
                upper[i] = static_cast<std::int16_t>(nearestInteger(in[i] * factor));
        } else {
            auto* lower = reinterpret_cast<std::uint8_t*>(&stored.bytes[(2 * audio.size() + c) * stride]);
            for (std::size_t i = 0; i < count; ++i) {
                const int value = nearestInteger(in[i] * factor * 256);
                upper[i] = static_cast<std::int16_t>(value >> 8);
                lower[i] = static_cast<std::uint8_t>(value);
            }
        }
    }
    return stored;
}

SampleView StoredAudio::view() const {
    SampleView result{.scale = scale, .format = format, .stereo = stereo};
    const std::size_t stride = planeFrames(frames), planeBytes = format == SampleFormat::float32 ? 4 : 2;
    for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t start = (stereo ? side : 0) * stride + SampleView::guardFrames;
        result.planes[side] = &bytes[start * planeBytes];
        if (format == SampleFormat::int24)
            result.lowBytes[side] =
                reinterpret_cast<const std::uint8_t*>(&bytes[2 * stride * channels() + start]);
    }
    return result;
}

Channels StoredAudio::read(std::size_t first, std::size_t end) const {
    const auto samples = view();
    Channels audio(channels(), std::vector<float>(end - first));
    for (int c = 0; c < channels(); ++c)
        for (std::size_t frame = first; frame < std::min<std::size_t>(end, frames); ++frame)
            audio[c][frame - first] = samples.at(c, static_cast<std::ptrdiff_t>(frame));
    return audio;
}

} // namespace pallet
