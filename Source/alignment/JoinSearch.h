#pragma once

#include "sample/StoredAudio.h"

namespace pallet {

/// The lengths of the search, in the held sound's frames.
struct SearchShape {
    SearchShape(double periodFrames, int rateHz);

    /// Shrinks the search to fit a short release. False if nothing can be compared.
    bool fitInto(std::size_t releaseFrames);
    [[nodiscard]] std::size_t framesNeeded() const { return reach + window + 2; }

    [[nodiscard]] bool manyPeriods() const { return period > 0 && 6 * period < static_cast<double>(reach); }

    double period;      ///< 0 for noise
    std::size_t reach;  ///< offsets from 0 to here are tried: a period, and at least 10 ms
    std::size_t window; ///< what is compared: two periods, and at least 10 ms
    std::size_t hop;    ///< between positions
};

/// The best way into the release from one position of the held sound.
struct Match {
    float offset = 0, correlation = 0;
    float heldLevel = 0, releaseLevel = 0; ///< RMS over the window, each at its own place
};

/// One match every `shape.hop` frames, from frame 0 to past `heldFrames`. Both sounds have the same rate and
/// channels. Without `search`, every match is at offset 0.
std::vector<Match> findMatches(const Channels& held, std::size_t heldFrames, const Channels& release,
                               const SearchShape& shape, bool search);

/// The normalised correlation of the release's first `window` frames with the held sound at every position.
std::vector<float> correlationCurve(const Channels& held, const Channels& release, std::size_t window);

struct BestFit {
    double position = 0, correlation = 0;
};

/// Where in `held` the whole piece fits best, to a fraction of a frame.
BestFit findBestFit(const Channels& held, const Channels& piece);

} // namespace pallet
