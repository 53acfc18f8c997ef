#include "base/Numbers.h"
#include "sample/CodedTail.h"

#include <bit>
#include <cstring>

namespace pallet {
namespace {

constexpr std::size_t hop = CodedTail::blockFrames;

// The error stays `cleanDb` under the sound until it is `floorDb` under the start of the release. It rests
// there while the sound falls on, and follows it down again `closestDb` below.
constexpr double cleanDb = 70, floorDb = 86, closestDb = 24, quietPipeDb = 80;

/// The RMS error allowed in the block whose window covers 2 hops from `first`.
double allowedError(const Channels& audio, std::size_t first, double startLevel) {
    // Error spreads over the whole window, so its quietest part must hide it: that is what stops pre-echo.
    constexpr std::size_t part = hop / 2;
    double quietest = 1e30;
    for (std::size_t at = first; at < first + 2 * hop && at + part <= audio[0].size(); at += part)
        quietest = std::min(quietest, powerOf(audio, at, at + part));
    const double level = std::sqrt(std::min(quietest, powerOf(audio, first, first + 2 * hop)));
    return std::min(std::max(level * gainFromDb(-cleanDb), startLevel * gainFromDb(-floorDb)),
                    level * gainFromDb(-closestDb));
}

void appendFloat(std::vector<char>& out, float value) {
    const auto bytes = std::bit_cast<std::array<char, sizeof value>>(value);
    out.insert(out.end(), bytes.begin(), bytes.end());
}

void appendBands(std::vector<char>& out, const std::vector<float>& coefficients, float step) {
    constexpr std::size_t bandSize = LappedKernels::bandSize;
    std::array<std::int16_t, hop> values{};
    vectorLappedKernels().narrow(coefficients.data(), 1 / step, values.data(), hop);
    std::array<char, CodedTail::bands / 2 + 2 * hop> packed{};
    char* bits = &packed[CodedTail::bands / 2];
    for (std::size_t band = 0; band < CodedTail::bands; ++band) {
        const auto members = std::span(values).subspan(band * bandSize, bandSize);
        unsigned magnitudes = 0, any = 0;
        for (const int value : members) {
            magnitudes |= value < 0 ? ~value : value;
            any |= value;
        }
        const unsigned code = any == 0 ? 0 : static_cast<unsigned>(std::bit_width(magnitudes | 1));
        packed[band / 2] = static_cast<char>(packed[band / 2] | code << (band % 2 * 4));
        const unsigned width = LappedKernels::widthOf(code);
        unsigned pending = 0, pendingBits = 0;
        for (const int value : members) {
            pending |= (value & ((1U << width) - 1)) << pendingBits;
            for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>= 8)
                *bits++ = static_cast<char>(pending);
        }
    }
    out.insert(out.end(), packed.data(), bits);
}

} // namespace

CodedTail CodedTail::encode(const Channels& audio, std::size_t first, float startLevel, int fileBits,
                            Arena& arena) {
    const std::size_t frames = audio[0].size() - first, blockCount = (frames + hop - 1) / hop + 1;
    // Nothing is gained by being much more exact than the file's own rounding, unless the pipe is barely
    // above it.
    const double finestStep =
        std::max(1e-9, std::min(std::ldexp(0.5, 1 - std::min(fileBits, 24)),
                                std::sqrt(12.0) * startLevel * gainFromDb(-quietPipeDb)));
    std::vector<char> stream;
    std::vector<float> coefficients(hop), scratch(hop), window(2 * hop);
    for (std::size_t index = 0; index < blockCount; ++index) {
        const std::size_t start = first + index * hop - hop;
        const double step = std::max(finestStep, std::sqrt(12.0) * allowedError(audio, start, startLevel));
        const float peak = peakOf(audio, start - 2 * SampleView::guardFrames, start + hop);
        appendFloat(stream, static_cast<float>(1.01 * peak + 4 * step));
        for (const auto& channel : audio) {
            const std::size_t from = std::min(start, channel.size()),
                              count = std::min(2 * hop, channel.size() - from);
            std::fill(std::copy_n(channel.data() + from, count, window.begin()), window.end(), 0.0f);
            transform().forward(window.data(), coefficients.data(), scratch.data());
            const double fittingStep = peakOf(coefficients) / 32767.0;
            if (fittingStep > 4 * step)
                return {}; // a knock out of near silence, too steep for 16-bit coefficients
            const auto usedStep = static_cast<float>(std::max(step, fittingStep));
            appendFloat(stream, usedStep);
            appendBands(stream, coefficients, usedStep);
        }
    }
    constexpr double worthwhile = 0.7;
    if (static_cast<double>(stream.size()) > worthwhile * static_cast<double>(2 * frames * audio.size()))
        return {};
    const CodedTail tail{arena.allocate(stream.size() + LappedKernels::unpackOverrunBytes),
                         static_cast<std::uint32_t>(blockCount), audio.size() == 2};
    std::memcpy(tail.bytes.data(), stream.data(), stream.size());
    return tail;
}

} // namespace pallet
