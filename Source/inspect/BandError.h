#pragma once

#include "sample/StoredAudio.h"

namespace pallet {

/// One key-up at the recording's rate: as it came out, had the key stayed down, and the release alone as it
/// was placed.
struct KeyUpAudio {
    Channels joined, held, release;
    std::size_t keyUpFrame = 0;
    float settledShare = 1; ///< of its gain, that the release keeps
};

struct BandError {
    double db = 0, bandHz = 0;
};

/// The excerpt that `worstBand` wants at this rate: its frames, and how many of them come before the key-up.
std::pair<std::size_t, std::size_t> bandExcerpt(int rateHz);

/// Hears a key-up in 30 auditory bands on each channel. Until the hand-over is due, after four periods or 20
/// ms, a band's level should lie between the held sound's and the release's, and from then on at the
/// release's, which may glide to its settled gain. The error is the furthest that any band strays, beyond
/// twice its own unsteadiness, over a floor 30 dB under the strongest.
BandError worstBand(const KeyUpAudio& audio, double periodFrames, int rateHz);

} // namespace pallet
