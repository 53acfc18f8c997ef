#include "engine/voices/LoadFollower.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace pallet {
namespace {

constexpr double fewestChanges = 8; // that a block always has time for
constexpr double lateShare = 0.95;

} // namespace

void LoadFollower::noteBlock(double secondsTaken) {
    constexpr double fewestFrames = 64; // a host may cut a block into slivers
    takenSeconds += secondsTaken;
    if (frames < fewestFrames)
        return;
    const double seconds = frames / rateHz, load = takenSeconds / seconds;
    const double voices = voiceFrames / frames;
    noteLateness(load, voices, seconds);
    learnChanges(load, voices);
    learnVoices(load, voices, seconds);
    blockFrames = frames;
    frames = voiceFrames = changes = takenSeconds = 0;
}

void LoadFollower::noteLateness(double load, double voices, double seconds) {
    const bool late = load > lateShare;
    lateSeconds = late ? lateSeconds + seconds : 0;
    lateReadings = late ? std::min(lateReadings + 1, 4) : 0;
    overloadedSeconds -= seconds;
    warySeconds -= seconds;
    // Where the voices take little of the time, fewer of them would not have helped.
    constexpr double regainedASecond = 0.01, leastTrust = 0.5;
    const bool blamed = late && voices * voiceShare > 0.25;
    trust = std::clamp(blamed ? 0.92 * trust : trust + regainedASecond * seconds, leastTrust, 1.0);
    if (lateSeconds >= 0.03 && lateReadings == 4)
        prolongOverload();
}

void LoadFollower::prolongOverload() {
    overloadedSeconds = 10;
    warySeconds = 2 * 3600;
}

bool LoadFollower::wouldOverloadAgain(int voices) const {
    return warySeconds > 0 && voices > fewestVoices &&
           idleShare + voices * std::min(voiceShare, usualVoiceShare) > lateShare;
}

/// It settles on a cost that one chord in ten exceeds, and no single block moves it far.
void LoadFollower::learnChanges(double load, double voices) {
    if (changes < 2 * fewestChanges || voiceShare == 0)
        return;
    const double expected = idleShare + withChanges(voices) * voiceShare;
    changeVoiceFrames = std::clamp(changeVoiceFrames * (load > expected ? 1.1 : 0.99), 300.0, 10000.0);
}

void LoadFollower::learnVoices(double load, double voices, double seconds) {
    constexpr double mostIdleShare = 0.4, easingSeconds = 0.3, settlingSeconds = 5, steepestRise = 1.3;
    const double easing = std::min(1.0, seconds / easingSeconds);
    if (voices < fewestVoices / 2.0) {
        idleShare = std::clamp(std::min(load, std::lerp(idleShare, load, easing)), 0.0, mostIdleShare);
        voiceShare = std::lerp(voiceShare, std::min(voiceShare, usualVoiceShare), easing);
        return;
    }
    std::shift_left(lastVoiceShares.begin(), lastVoiceShares.end(), 1);
    lastVoiceShares.back() = std::max(load - idleShare, load / 4) / withChanges(voices);
    // A block that the system has interrupted says nothing of the voices, so the best of a few counts.
    const double share = std::ranges::min(lastVoiceShares);
    if (share <= 0)
        return;
    if (voiceShare == 0)
        voiceShare = share;
    voiceShare = share < voiceShare ? std::lerp(voiceShare, share, easing)
                                    : std::min(share, steepestRise * voiceShare);
    usualSeconds = std::min(usualSeconds, settlingSeconds) + seconds;
    usualVoiceShare = std::lerp(usualVoiceShare, voiceShare, seconds / usualSeconds);
}

std::size_t LoadFollower::changesLeft(int effort) const {
    if (voiceShare == 0)
        return SIZE_MAX;
    const double spareVoiceFrames = (voicesSafelyWithin(0.9) - effort) * blockFrames;
    const double fewest = fewestChanges * std::max(1.0, blockFrames / 128);
    return static_cast<std::size_t>(
        std::max(0.0, std::max(fewest, spareVoiceFrames / changeVoiceFrames) - changes));
}

int LoadFollower::voicesWithin(double share) const {
    constexpr double anyNumber = 1e6;
    const double voices = (share - idleShare) / std::max(voiceShare, 1e-9);
    return static_cast<int>(std::clamp<double>(voices, fewestVoices, anyNumber));
}

} // namespace pallet
