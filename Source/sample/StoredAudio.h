#pragma once

#include "base/Memory.h"
#include "dsp/mix/MixKernels.h"
#include "sample/Page.h"

#include <span>
#include <string_view>
#include <vector>

namespace pallet {

using Channels = std::vector<std::vector<float>>;

enum class MemoryMode : std::uint8_t {
    full,     ///< lossless, at the file's own depth
    compact,  ///< scaled 16-bit samples, and MDCT-coded release tails
    automatic ///< as `full`, but what is not in memory comes from the cache as it is played
};

float peakOf(std::span<const float> values);
float peakOf(const Channels& audio, std::size_t first, std::size_t end);

/// Mean square of the frames first .. end - 1 that exist, averaged over the channels.
double powerOf(const Channels& audio, std::size_t first, std::size_t end);

/// The frames first .. end - 1, with silence where there are none.
Channels excerpt(const Channels& audio, std::ptrdiff_t first, std::ptrdiff_t end);

/// Likewise so many frames from between two, each `step` after the last.
Channels takenFrom(const Channels& audio, double first, std::size_t frames, double step = 1);

/// Audio at rest in an Arena, laid out for the voice kernels. It is cut into pages, each with its own planes
/// and guards, so that a voice needs only the one that it is in.
struct StoredAudio {
    /// Whole cache lines in every plane of every format, and no multiple of a processor cache's stride.
    static constexpr std::size_t pageBytes = std::size_t{768} * 97;

    std::span<char> bytes; ///< the pages that are always in memory
    std::span<Page> later; ///< the rest, if it is streamed
    std::uint32_t frames = 0;
    std::uint32_t smoothFrom = UINT32_MAX; ///< see Smoothness.h; a release's head has that of its tail too
    float scale = 1;
    SampleFormat format = SampleFormat::int16;
    bool stereo = false;
    /// How far each page of 24-bit audio is shifted up, so that its upper plane is full. The last holds for
    /// all further pages.
    std::array<std::uint8_t, 32> raisedBits{};

    /// Stores `audio`, which includes SampleView::guardFrames of context at both ends.
    static StoredAudio store(const Channels& audio, int fileBits, MemoryMode mode, Arena& arena);
    /// One without its samples, to measure.
    static StoredAudio shaped(std::size_t frames, int channels, int fileBits, MemoryMode mode);

    [[nodiscard]] int channels() const { return stereo ? 2 : 1; }
    [[nodiscard]] std::size_t pageFrames() const;
    [[nodiscard]] std::size_t pages() const { return pagesTo(frames); }
    /// How many pages hold the frames before `end`; at least one.
    [[nodiscard]] std::size_t pagesTo(std::size_t end) const;
    /// The size of its first pages.
    [[nodiscard]] std::size_t bytesOf(std::size_t pageCount) const;
    [[nodiscard]] std::size_t wholeBytes() const { return bytesOf(pages()); }
    /// The pages that stay in memory when it is streamed: enough to play from `startFrame` while the disk
    /// fetches the next.
    [[nodiscard]] std::size_t headPages(std::size_t startFrame, int rateHz) const;

    /// Null for a page that is always in memory.
    [[nodiscard]] Page* streamed(std::size_t page) const {
        return page * pageBytes < bytes.size() ? nullptr : &later[page - bytes.size() / pageBytes];
    }
    /// Whether the page may be viewed: a streamed one must be claimed and present.
    [[nodiscard]] bool has(std::size_t page) const {
        const Page* away = streamed(page);
        return away == nullptr || (away->claimed() && away->present());
    }
    /// Its frames count from the start of the page.
    [[nodiscard]] SampleView view(std::size_t page = 0) const;
    /// With silence for pages that it has not.
    [[nodiscard]] Channels read(std::size_t first, std::size_t end) const;
};

/// Fetches all of a streamed recording, and keeps it in memory for as long as it lives.
class WholeAudio {
public:
    explicit WholeAudio(const StoredAudio& audio);
    ~WholeAudio();
    WholeAudio(const WholeAudio&) = delete;
    WholeAudio& operator=(const WholeAudio&) = delete;

private:
    std::span<Page> pages;
};

} // namespace pallet
