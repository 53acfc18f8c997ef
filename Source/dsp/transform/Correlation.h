#pragma once

#include "base/Memory.h"
#include "dsp/transform/Fft.h"

#include <span>

namespace pallet {

/// One span for each channel, all of one length.
using ChannelSpans = std::vector<std::span<const float>>;

/// Overlap-save cross-correlation of a long signal with several short pieces, summed over the channels.
/// Each block of the signal is transformed once, whatever the number of pieces.
class Correlator {
public:
    /// The pieces are of one length, and have as many channels as the signal.
    explicit Correlator(const std::vector<ChannelSpans>& pieces);

    /// How many positions one call of `load` makes ready.
    [[nodiscard]] std::size_t blockPositions() const { return fft.size() - pieceFrames + 1; }

    /// Takes the block that starts at frame `first`. Outside the signal there is silence.
    void load(const ChannelSpans& signal, std::ptrdiff_t first);

    /// result[i] = sum over channels and n of signal[first + i + n] * piece[n]. Valid until the next call.
    std::span<float> correlate(std::size_t piece);

private:
    std::size_t pieceFrames, channels;
    RealFft fft;
    AlignedVector<float> pieceSpectra, blockSpectra, product;
};

/// The correlation at every position of the signal.
std::vector<float> crossCorrelate(const ChannelSpans& signal, const ChannelSpans& piece);

/// The top of the cosine through three equally spaced values, of which the middle one is the largest. Unlike
/// a parabola it is exact for a pure tone, however few frames its period has.
struct Peak {
    double offset = 0; ///< from the middle value, within half a step
    double height = 0;
};
Peak refinePeak(double before, double middle, double after);

} // namespace pallet
