#include "alignment/JoinSearch.h"

#include "base/Numbers.h"
#include "dsp/transform/Correlation.h"
#include "dsp/transform/PeakKernels.h"

namespace pallet {
namespace {

// The release decays and wanders within the search range, so each part of the range has its own piece.
constexpr std::size_t pieceCount = 4;

ChannelSpans spansOf(const Channels& audio, std::size_t first, std::size_t count) {
    ChannelSpans spans;
    for (const std::span channel : audio)
        spans.push_back(channel.subspan(first, count));
    return spans;
}

/// 1 / the norm of the `window` frames from each position on, over all channels.
class InverseNorms {
public:
    /// `positionsBefore` frame 0 may be asked for too.
    InverseNorms(const Channels& audio, std::size_t window, std::size_t positions,
                 std::size_t positionsBefore = 0)
        : first(positionsBefore), values(first + positions),
          perFrame(1 / std::sqrt(static_cast<float>(window * audio.size()))) {
        std::vector<float> squares(values.size() + window);
        for (const auto& channel : audio)
            for (std::size_t i = 0; i < std::min(channel.size(), positions + window); ++i)
                squares[first + i] += channel[i] * channel[i];
        double energy = 0;
        for (std::size_t i = 0; i < window; ++i)
            energy += squares[i];
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = static_cast<float>(energy);
            energy += double{squares[i + window]} - squares[i];
        }
        // The floor keeps the FFT's rounding from looking like a match in digital silence.
        const float floor = std::max(1e-9f * peakOf(values), 1e-20f);
        for (float& value : values)
            value = 1 / std::sqrt(std::abs(value) + floor);
    }

    [[nodiscard]] const float* from(std::ptrdiff_t position) const { return &values[first + position]; }
    [[nodiscard]] float level(std::size_t position) const { return perFrame / values[first + position]; }

private:
    std::size_t first;
    std::vector<float> values;
    float perFrame;
};

float correlationAt(const Channels& held, std::size_t position, const Channels& release, std::size_t offset,
                    std::size_t window) {
    float sum = 0;
    for (std::size_t c = 0; c < held.size(); ++c)
        sum += vectorPeakKernels().dot(&held[c][position], &release[c][offset], window);
    return sum;
}

/// A peak of piece k at position t means that the release at the piece's start fits the held sound at t, and
/// so that offset start + (p - t) fits at any p nearby. Each piece answers for the offsets around its start.
void searchPeaks(const Channels& held, const Channels& release, const SearchShape& shape,
                 const InverseNorms& heldNorms, const InverseNorms& releaseNorms,
                 std::vector<Match>& matches) {
    const std::size_t share = (shape.reach + pieceCount) / pieceCount; // offsets to a piece
    const auto pieceStart = [&](std::size_t k) { return std::min(k * share + share / 2, shape.reach); };
    std::vector<ChannelSpans> pieces;
    for (std::size_t k = 0; k < pieceCount; ++k)
        pieces.push_back(spansOf(release, pieceStart(k), shape.window));
    Correlator correlator(pieces);
    const auto signal = spansOf(held, 0, held[0].size());
    const auto& kernels = vectorPeakKernels();

    const std::size_t margin = share + 2;
    const std::size_t perBlock =
        (correlator.blockPositions() - 2 * margin - PeakKernels::overrun) / shape.hop + 1;
    for (std::size_t first = 0; first < matches.size(); first += perBlock) {
        const auto origin = static_cast<std::ptrdiff_t>(first * shape.hop - margin);
        correlator.load(signal, origin);
        for (std::size_t k = 0; k < pieceCount; ++k) {
            const auto curve = correlator.correlate(k);
            const float* norms = heldNorms.from(origin);
            const float pieceNorm = *releaseNorms.from(static_cast<std::ptrdiff_t>(pieceStart(k)));
            for (std::size_t i = 0; i < curve.size(); ++i)
                curve[i] *= norms[i] * pieceNorm;

            const std::size_t lowest = k * share, highest = std::min(lowest + share - 1, shape.reach);
            for (std::size_t i = first; i < std::min(first + perBlock, matches.size()) && lowest <= highest;
                 ++i) {
                // Later positions mean smaller offsets.
                const float* slice = &curve[margin + (i - first) * shape.hop + pieceStart(k) - highest];
                const auto found = kernels.strongestPeak(slice, highest - lowest + 1);
                if (found.heightSquared <= matches[i].correlation * matches[i].correlation)
                    continue;
                const Peak peak =
                    refinePeak(slice[found.index - 1], slice[found.index], slice[found.index + 1]);
                matches[i].offset =
                    static_cast<float>(static_cast<double>(highest - found.index) - peak.offset);
                matches[i].correlation = static_cast<float>(peak.height);
            }
        }
    }
}

/// The pieces only stand in for the true offsets. Where a high pipe fits poorly its release is changing fast,
/// and the best join often lies at one end of the range: so the ends and the match are compared exactly.
void polish(const Channels& held, std::size_t position, const Channels& release, const SearchShape& shape,
            float heldNorm, const InverseNorms& releaseNorms, Match& match) {
    const auto reach = static_cast<std::ptrdiff_t>(shape.reach);
    const auto score = [&](std::ptrdiff_t offset) {
        return correlationAt(held, position, release, offset, shape.window) * heldNorm *
               *releaseNorms.from(offset);
    };
    const double found = match.offset;
    Match best;
    for (const double guess :
         {found, 1 + std::fmod(found + shape.period - 1, shape.period),
          static_cast<double>(reach) - std::fmod(static_cast<double>(reach) - found, shape.period)}) {
        auto at = std::clamp<std::ptrdiff_t>(std::lround(guess), 1, reach);
        std::array around{score(at - 1), score(at), score(at + 1)};
        for (; around[0] > around[1] && at > 1; --at)
            around = {score(at - 2), around[0], around[1]};
        for (; around[2] > around[1] && at < reach; ++at)
            around = {around[1], around[2], score(at + 2)};
        if (const Peak peak = refinePeak(around[0], around[1], around[2]); peak.height > best.correlation)
            best = {static_cast<float>(static_cast<double>(at) + peak.offset),
                    static_cast<float>(peak.height)};
    }
    match = best;
}

} // namespace

SearchShape::SearchShape(double periodFrames, int rateHz)
    : period(periodFrames), reach(static_cast<std::size_t>(std::max(periodFrames + 2, rateHz / 100.0))),
      window(static_cast<std::size_t>(std::max(2 * periodFrames, rateHz / 100.0))),
      hop(std::max(128, rateHz / 375)) {}

bool SearchShape::fitInto(std::size_t releaseFrames) {
    if (releaseFrames < framesNeeded())
        window = releaseFrames > reach + 2 ? releaseFrames - reach - 2 : 0;
    return 2 * window >= reach;
}

std::vector<Match> findMatches(const Channels& held, std::size_t heldFrames, const Channels& release,
                               const SearchShape& shape, bool search) {
    std::vector<Match> matches(heldFrames / shape.hop + 2);
    const std::size_t longestBlock = 8 * shape.window + 2048;
    const InverseNorms heldNorms(held, shape.window, matches.size() * shape.hop + longestBlock,
                                 shape.reach + 2 * pieceCount);
    const InverseNorms releaseNorms(release, shape.window, shape.reach + 2);
    if (search)
        searchPeaks(held, release, shape, heldNorms, releaseNorms, matches);

    for (std::size_t i = 0; i < matches.size(); ++i) {
        Match& match = matches[i];
        const std::size_t position = i * shape.hop;
        constexpr float goodEnough = 0.93f;
        if (search && match.correlation < goodEnough && shape.manyPeriods())
            polish(held, position, release, shape, *heldNorms.from(static_cast<std::ptrdiff_t>(position)),
                   releaseNorms, match);
        const auto offset = static_cast<std::size_t>(std::lrint(std::max(0.0f, match.offset)));
        if (!search)
            match.correlation = correlationAt(held, position, release, 0, shape.window) *
                                *heldNorms.from(static_cast<std::ptrdiff_t>(position)) *
                                *releaseNorms.from(0);
        match.correlation = std::clamp(match.correlation, 0.0f, 1.0f);
        match.heldLevel = heldNorms.level(position);
        match.releaseLevel = releaseNorms.level(offset);
    }
    return matches;
}

std::vector<float> correlationCurve(const Channels& held, const Channels& release, std::size_t window) {
    auto curve = crossCorrelate(spansOf(held, 0, held[0].size()), spansOf(release, 0, window));
    const InverseNorms heldNorms(held, window, curve.size()), releaseNorms(release, window, 1);
    for (std::size_t i = 0; i < curve.size(); ++i)
        curve[i] *= heldNorms.from(0)[i] * *releaseNorms.from(0);
    return curve;
}

BestFit findBestFit(const Channels& held, const Channels& piece) {
    const std::size_t window = piece[0].size();
    const auto curve = correlationCurve(held, piece, window);
    BestFit best;
    for (std::size_t at = 1; at + window + 1 < curve.size(); ++at)
        if (curve[at] > best.correlation / 3 && curve[at] >= std::max(curve[at - 1], curve[at + 1]))
            if (const Peak peak = refinePeak(curve[at - 1], curve[at], curve[at + 1]);
                peak.height > best.correlation)
                best = {static_cast<double>(at) + peak.offset, peak.height};
    return best;
}

} // namespace pallet
