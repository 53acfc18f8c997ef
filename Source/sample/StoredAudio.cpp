#include "sample/StoredAudio.h"

#include "base/Numbers.h"
#include "dsp/transform/PeakKernels.h"

#include <bit>
#include <cstring>

namespace pallet {
namespace {

std::size_t planeFrames(std::size_t frames) {
    return roundUp(frames + 2 * SampleView::guardFrames, 32);
}

SampleFormat storageFormat(int fileBits, MemoryMode mode) {
    if (mode == MemoryMode::compact || fileBits <= 16)
        return SampleFormat::int16;
    return fileBits <= 24 ? SampleFormat::int24 : SampleFormat::float32;
}

std::size_t frameBytes(const StoredAudio& audio) {
    const std::size_t sampleBytes = audio.format == SampleFormat::int16   ? 2
                                    : audio.format == SampleFormat::int24 ? 3
                                                                          : 4;
    return sampleBytes * audio.channels();
}

/// The length of each plane of a page.
std::size_t strideOf(const StoredAudio& audio, std::size_t page) {
    return planeFrames(std::min(audio.pageFrames(), audio.frames - page * audio.pageFrames()));
}

float scaleOf(const StoredAudio& audio, std::size_t page) {
    const int bits = audio.raisedBits[std::min(page, audio.raisedBits.size() - 1)];
    return audio.scale / static_cast<float>(1 << std::min(bits, 8));
}

void raisePages(const Channels& audio, StoredAudio& stored) {
    for (std::size_t page = 0; page < std::min(stored.pages(), stored.raisedBits.size()); ++page) {
        const std::size_t first = page * stored.pageFrames();
        float peak = peakOf(audio, first,
                            page + 1 < stored.raisedBits.size() ? first + strideOf(stored, page) : SIZE_MAX);
        // A loop's seam is blended, and must not be rounded up to full scale.
        for (std::uint8_t& bits = stored.raisedBits[page]; bits < 8 && peak < 0.499f; peak *= 2)
            ++bits;
    }
}

/// In a form that compilers vectorise, and exact for whole numbers up to 2^24.
int nearestInteger(float x) {
    const int whole = static_cast<int>(x);
    return whole + static_cast<int>(2 * (x - static_cast<float>(whole)));
}

void storePage(const Channels& audio, const StoredAudio& stored, std::size_t page) {
    const std::size_t stride = strideOf(stored, page), first = page * stored.pageFrames();
    const std::size_t count = std::min(stride, audio[0].size() - first);
    char* bytes = &stored.bytes[page * StoredAudio::pageBytes];
    const float factor = 1 / scaleOf(stored, page);
    for (std::size_t c = 0; c < audio.size(); ++c) {
        const float* in = &audio[c][first];
        auto* upper = reinterpret_cast<std::int16_t*>(bytes) + c * stride;
        if (stored.format == SampleFormat::float32) {
            std::memcpy(bytes + c * stride * sizeof(float), in, count * sizeof(float));
        } else if (stored.format == SampleFormat::int16) {
            for (std::size_t i = 0; i < count; ++i)
                upper[i] = static_cast<std::int16_t>(nearestInteger(in[i] * factor));
        } else {
            auto* lower = reinterpret_cast<std::uint8_t*>(bytes + (2 * audio.size() + c) * stride);
            for (std::size_t i = 0; i < count; ++i) {
                const int value = nearestInteger(in[i] * factor * 256);
                upper[i] = static_cast<std::int16_t>(value >> 8);
                lower[i] = static_cast<std::uint8_t>(value);
            }
        }
    }
}

} // namespace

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

StoredAudio StoredAudio::shaped(std::size_t frames, int channels, int fileBits, MemoryMode mode) {
    return {.frames = static_cast<std::uint32_t>(frames),
            .format = storageFormat(fileBits, mode),
            .stereo = channels == 2};
}

Channels takenFrom(const Channels& audio, double first, std::size_t frames, double step) {
    Channels piece;
    for (const auto& channel : audio)
        piece.push_back(resample(channel, first, step, frames));
    return piece;
}

std::size_t StoredAudio::pageFrames() const {
    constexpr std::array<std::size_t, 3> monoFrames{pageBytes / 2, pageBytes / 3, pageBytes / 4};
    return (monoFrames[static_cast<std::size_t>(format)] >> (stereo ? 1 : 0)) - 2 * SampleView::guardFrames;
}

std::size_t StoredAudio::pagesTo(std::size_t end) const {
    return (std::max<std::size_t>(std::min<std::size_t>(end, frames), 1) - 1) / pageFrames() + 1;
}

std::size_t StoredAudio::bytesOf(std::size_t pageCount) const {
    return pageCount == 0 ? 0
                          : (pageCount - 1) * pageBytes + strideOf(*this, pageCount - 1) * frameBytes(*this);
}

std::size_t StoredAudio::headPages(std::size_t startFrame, int rateHz) const {
    return pagesTo(startFrame + rateHz / 5);
}

StoredAudio StoredAudio::store(const Channels& audio, int fileBits, MemoryMode mode, Arena& arena) {
    const std::size_t count = audio[0].size();
    StoredAudio stored = shaped(count - 2 * SampleView::guardFrames, countOf(audio), fileBits, mode);
    stored.bytes = arena.allocate(stored.wholeBytes());
    if (stored.format != SampleFormat::float32) {
        const bool scaled = mode == MemoryMode::compact && fileBits > 16;
        stored.scale = scaled ? std::max(peakOf(audio, 0, count), 1e-10f) / 32767 : 1.0f / 32768;
    }
    if (stored.format == SampleFormat::int24)
        raisePages(audio, stored);
    for (std::size_t page = 0; page < stored.pages(); ++page)
        storePage(audio, stored, page);
    return stored;
}

SampleView StoredAudio::view(std::size_t page) const {
    SampleView result{.scale = scaleOf(*this, page),
                      .format = format,
                      .stereo = stereo,
                      .smooth = page * pageFrames() >= smoothFrom};
    const Page* away = streamed(page);
    const char* data = away != nullptr ? away->data : &bytes[page * pageBytes];
    const std::size_t stride = strideOf(*this, page), planeBytes = format == SampleFormat::float32 ? 4 : 2;
    for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t start = (stereo ? side : 0) * stride + SampleView::guardFrames;
        result.planes[side] = data + start * planeBytes;
        if (format == SampleFormat::int24)
            result.lowBytes[side] =
                reinterpret_cast<const std::uint8_t*>(data + 2 * stride * channels() + start);
    }
    return result;
}

Channels StoredAudio::read(std::size_t first, std::size_t end) const {
    Channels audio(channels(), std::vector<float>(end - first));
    end = std::min<std::size_t>(end, frames);
    for (std::size_t page = first / pageFrames(); page * pageFrames() < end; ++page) {
        if (!has(page))
            continue;
        const auto samples = view(page);
        const std::size_t origin = page * pageFrames(), last = std::min(end, origin + pageFrames());
        for (int c = 0; c < channels(); ++c)
            for (std::size_t frame = std::max(first, origin); frame < last; ++frame)
                audio[c][frame - first] = samples.at(c, static_cast<std::ptrdiff_t>(frame - origin));
    }
    return audio;
}

WholeAudio::WholeAudio(const StoredAudio& audio) : pages(audio.later) {
    for (Page& page : pages) {
        page.claim();
        page.source->fetch(page);
    }
}

WholeAudio::~WholeAudio() {
    for (Page& page : pages)
        page.giveUp();
}

} // namespace pallet
