#include "engine/voices/LoadFollower.h"

#include <algorithm>
#include <cmath>

namespace pallet {

void LoadFollower::noteBlock(double secondsTaken) {
    constexpr double fewestFrames = 64; // a host may cut a block into slivers
    takenSeconds += secondsTaken;
    if (frames < fewestFrames)
        return;
    const double seconds = frames / rateHz, load = takenSeconds / seconds;
    learn(load, voiceFrames / frames, seconds);
    frames = voiceFrames = takenSeconds = 0;

    const bool late = load > 0.95;
    lateSeconds = late ? lateSeconds + seconds : 0;
    lateReadings = late ? std::min(lateReadings + 1, 4) : 0;
    overloadedSeconds -= seconds;
    if (lateSeconds >= 0.03 && lateReadings == 4)
        prolongOverload();
}

void LoadFollower::prolongOverload() {
    overloadedSeconds = 10;
}

void LoadFollower::learn(double load, double voices, double seconds) {
    constexpr double mostIdleShare = 0.4, easingSeconds = 0.3;
    const double easing = std::min(1.0, seconds / easingSeconds);
    if (voices < fewestVoices / 2.0) {
        idleShare = std::min({load, std::lerp(idleShare, load, easing), mostIdleShare});
        voiceShare *= 1 - easing / 4; // a bad moment must not outlast a rest
        return;
    }
    std::shift_left(lastVoiceShares.begin(), lastVoiceShares.end(), 1);
    lastVoiceShares.back() = std::max(load - idleShare, load / 4) / voices;
    // A block that the system has interrupted says nothing of the voices, so the best of a few counts.
    const double share = std::ranges::min(lastVoiceShares);
    voiceShare = std::max(share, std::lerp(voiceShare, share, easing));
}

int LoadFollower::voicesWithin(double share) const {
    constexpr double anyNumber = 1e6;
    const double voices = (share - idleShare) / std::max(voiceShare, 1e-9);
    return static_cast<int>(std::clamp<double>(voices, fewestVoices, anyNumber));
}

} // namespace pallet
