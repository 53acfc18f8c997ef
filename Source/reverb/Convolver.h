#pragma once

#include "base/Memory.h"
#include "dsp/StereoOut.h"
#include "dsp/filter/FirKernels.h"
#include "dsp/transform/Fft.h"

namespace pallet {

/// Stereo convolution with no latency and no spikes. The first 64 taps are summed directly, and the rest by
/// FFT in partitions of 64, 512 and 4,096 frames. A long partition starts two of its lengths into the
/// response, which leaves one length over which to spread its work.
class Convolver {
public:
    /// `response` has one channel for both sides, one for each, or four: left to left, left to right, right
    /// to left and right to right.
    explicit Convolver(std::span<const std::vector<float>> response);

    /// Replaces the signal by its convolution. Fit for the audio thread.
    void process(StereoOut signal, std::size_t frames);
    /// So long after the input has ended, nothing of it is left anywhere.
    [[nodiscard]] std::size_t memoryFrames() const { return responseFrames + 4 * longestFrames; }

private:
    static constexpr std::size_t tickFrames = 64, longestFrames = 4096, sides = 2;
    using Sides = std::array<AlignedVector<float>, sides>;

    struct Path {
        std::size_t from, to, channel;
    };
    struct Task {
        enum class Kind : std::uint8_t { transform, multiply, transformBack };
        Kind kind;
        std::uint32_t index, partition; // the side, or the path and its partition
    };
    /// All the partitions of one length.
    struct Tier {
        std::size_t frames, partitions;
        RealFft fft;
        std::vector<AlignedVector<float>> responses; // each channel's spectra
        Sides inputs;                                // the latest spectra, in a ring
        Sides sums, heard;                           // being made, and being played
        std::vector<Task> tasks;
        std::vector<std::size_t> firstTasks; // of each tick of the period
    };

    void addTier(std::span<const std::vector<float>> response, std::size_t frames, std::size_t first,
                 std::size_t end);
    void schedule(Tier& tier) const;
    void work(Tier& tier, Task task);
    void tick();

    const FirKernels& kernels = vectorFirKernels();
    std::size_t responseFrames;
    std::vector<Path> paths;
    std::vector<std::array<float, tickFrames>> heads;
    std::vector<Tier> tiers;
    Sides history; // a ring, written twice over so that any stretch lies in one piece
    std::uint64_t now = 0;
};

} // namespace pallet
