#pragma once

#include "base/Memory.h"
#include "dsp/MixKernels.h"

#include <span>
#include <vector>

namespace pallet {

using Channels = std::vector<std::vector<float>>;

enum class MemoryMode : std::uint8_t {
    full,   ///< lossless, at the file's own depth
    compact ///< scaled 16-bit samples, and MDCT-coded release tails
};

SampleFormat storageFormat(int fileBits, MemoryMode mode);

float peakOf(std::span<const float> values);
float peakOf(const Channels& audio, std::size_t first, std::size_t end);

/// Mean square of the frames first .. end - 1 that exist, averaged over the channels.
double powerOf(const Channels& audio, std::size_t first, std::size_t end);

/// The frames first .. end - 1, with silence where there are none.
Channels excerpt(const Channels& audio, std::ptrdiff_t first, std::ptrdiff_t end);

/// Audio at rest in an Arena, laid out for the voice kernels.
struct StoredAudio {
    std::span<char> bytes;
    std::uint32_t frames = 0;
    float scale = 1;
    SampleFormat format = SampleFormat::int16;
    bool stereo = false;

    /// Stores `audio`, which includes SampleView::guardFrames of context at both ends.
    static StoredAudio store(const Channels& audio, int fileBits, MemoryMode mode, Arena& arena);
    static std::size_t bytesFor(std::size_t frames, int channels, SampleFormat format);

    [[nodiscard]] int channels() const { return stereo ? 2 : 1; }
    [[nodiscard]] SampleView view() const;
    [[nodiscard]] Channels read(std::size_t first, std::size_t end) const;
};

} // namespace pallet
