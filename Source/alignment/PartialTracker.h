#pragma once

#include "alignment/PartialTables.h"
#include "sample/Attack.h"

namespace pallet {

/// The paces of the partials that carry a sound, strongest first: its harmonics, and whatever stands clear
/// between them, such as the other ranks of a mixture. The period is 0 where there is none.
std::vector<Phase> choosePartials(const HeldSound& held, double periodFrames);

/// What partials are measured under: whole periods, so that no harmonic leaks into another; two, and at least
/// 5 ms.
double partialWindowFrames(double periodFrames, int rateHz);

/// A closing pipe falls in pitch, and its partials would leave that window's passband. This one is as short
/// as still tells them apart, down to 2 ms.
double closingWindowFrames(std::vector<Phase> paces, double periodFrames, int rateHz);

/// Measures some partials' envelopes under a Hann window.
class PartialTracker {
public:
    PartialTracker(std::vector<Phase> partialPaces, double windowFrames);

    /// `shape` has its counts and hops set.
    [[nodiscard]] HeldPartials trackHeld(std::span<const std::vector<float>> audio, HeldPartials shape,
                                         std::vector<char>& storage) const;
    /// The cue is at `cueFrame` of `audio`.
    [[nodiscard]] ReleasePartials trackRelease(std::span<const std::vector<float>> audio,
                                               std::size_t cueFrame, ReleasePartials shape,
                                               std::vector<char>& storage) const;
    /// By frame, channel and partial. Near the ends of the audio the window stays inside it.
    [[nodiscard]] std::vector<Phasor> measure(std::span<const std::vector<float>> audio,
                                              const std::vector<std::ptrdiff_t>& frames,
                                              std::size_t origin) const;

private:
    std::vector<Phase> paces;
    std::size_t taps, columns;
    AlignedVector<float> basis;
};

} // namespace pallet
