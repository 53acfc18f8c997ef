#pragma once

#include "alignment/Turning.h"

namespace pallet {

/// Adds to a release what turns some of its partials: for each, its own envelope and carrier times
/// exp(j angle) - 1. The angles hold at first, and then glide to 0, sooner where the pipe is closing. Fit for
/// the audio thread.
class Turner {
public:
    /// `offset` is in the held sound's frames from the cue, and `step` in those an output frame. The angles
    /// are `heldFor` so many frames, and are 0 after `frames`.
    void start(const Turn& chosen, const Microphone& microphone, double offset, double step,
               std::uint32_t heldFor, double frames);
    [[nodiscard]] bool running() const { return elapsed < length; }
    void stop() { length = 0; }

    /// `envelope` is a further gain for each frame, or null.
    void addTo(float* left, float* right, std::size_t frames, float gain, const float* envelope);

private:
    void aimAt(std::uint32_t frame);

    const PartialKernels* kernels = &vectorPartialKernels();
    const ReleasePartials* release = nullptr;
    double firstOffset = 0, pace = 1;
    std::uint32_t elapsed = 0, holdFrames = 0, length = 0;
    Turn turn;
    std::array<float, Oscillators::most> kept{}; ///< the share of each angle that its haste has left
    Oscillators bank;
    std::array<std::array<float, Oscillators::frames>, 2>
        stretch{}; // on its own grid, whatever the block size
};

} // namespace pallet
