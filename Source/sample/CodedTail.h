#pragma once

#include "dsp/transform/Dct.h"
#include "sample/StoredAudio.h"

#include <array>

namespace pallet {

/// The long end of a release as quantised MDCT blocks. Each block is a float, the peak of the audio that it
/// completes, and then for each channel a float step, a four-bit width code for each band, and the bands'
/// bits.
struct CodedTail {
    static constexpr std::size_t blockFrames = 1024;
    static constexpr std::size_t bands = blockFrames / LappedKernels::bandSize;
    /// For estimates from headers. Real tails have needed less.
    static constexpr std::size_t plannedBitsPerSample = 6;

    std::span<char> bytes;
    std::uint32_t blocks = 0;
    bool stereo = false;

    /// Codes `audio` from frame `first` on; the error follows the sound down from `startLevel`.
    /// Returns an empty tail where coding does not pay, or where it could smear a knock.
    static CodedTail encode(const Channels& audio, std::size_t first, float startLevel, int fileBits,
                            Arena& arena);

    /// Shared by all tails. The first call allocates, so it must not come from the audio thread.
    static const Mdct& transform();

    [[nodiscard]] bool empty() const { return blocks == 0; }

    /// Whether the decoder can walk every block without leaving `bytes`, and finds sane numbers.
    [[nodiscard]] bool wellFormed() const;
};

/// Decodes a tail a block at a time into a window of 16-bit samples for the voice kernels. The window is
/// scaled anew for each block, so that a quiet decay keeps its 16 bits. Frame 0 is the first that has a
/// guard's worth of context before it. Fit for the audio thread.
class TailDecoder {
public:
    void start(const CodedTail& tail);
    void decodeNext();

    [[nodiscard]] const SampleView& view() const { return window; }
    /// The frame at index 0 of `view()`, and the first frame that it cannot serve.
    [[nodiscard]] std::ptrdiff_t windowStart() const {
        return static_cast<std::ptrdiff_t>(readableEnd() - block);
    }
    [[nodiscard]] std::size_t readableEnd() const { return decoded * block - history; }

private:
    static constexpr std::size_t block = CodedTail::blockFrames, history = 2 * SampleView::guardFrames;

    void readBlock();

    alignas(cacheLineBytes) std::array<std::array<float, block / 2>, 2> overlap;
    alignas(cacheLineBytes) std::array<std::array<float, history>, 2> recent;
    alignas(cacheLineBytes) std::array<std::array<std::int16_t, history + block>, 2> samples;
    SampleView window;
    const LappedKernels* kernels = &vectorLappedKernels();
    const Mdct* mdct = &CodedTail::transform();
    const char* next = nullptr;
    std::size_t decoded = 0, blocksLeft = 0;
};

} // namespace pallet
