#include "loader/BankCheck.h"

#include "base/Limits.h"

#include <algorithm>

namespace pallet {
namespace {

bool soundAudio(const StoredAudio& audio, int rateHz) {
    constexpr float loudest = 1e6f;
    if (audio.format > SampleFormat::float32 || rateHz < limits::lowestRateHz ||
        rateHz > limits::highestRateHz || audio.frames > 4 * limits::sampleFrames ||
        audio.bytes.size() != StoredAudio::bytesFor(audio.frames, audio.channels(), audio.format))
        return false;
    const std::span floats(reinterpret_cast<const float*>(audio.bytes.data()),
                           audio.bytes.size() / sizeof(float));
    return audio.format != SampleFormat::float32 || peakOf(floats) <= loudest;
}

bool soundAttack(const Attack& attack) {
    const auto soundLoop = [&](const StoredLoop& loop) {
        const std::uint64_t seamEnd = std::uint64_t{loop.seamStart} + loop.seamFrames;
        const std::uint64_t length = loop.end - loop.start + 1,
                            rejoined = std::uint64_t{loop.leaveAt} + loop.seamFrames;
        return loop.start < loop.end && loop.end < attack.frames && loop.leaveAt <= loop.end &&
               loop.seamFrames > SampleView::guardFrames && seamEnd <= attack.audio.frames &&
               rejoined >= length && loop.seamFrames + SampleView::guardFrames <= length;
    };
    return attack.frames == 0 ||
           (soundAudio(attack.audio, attack.rateHz) && attack.frames <= attack.audio.frames &&
            attack.startFrame < attack.frames && std::ranges::all_of(attack.loops, soundLoop));
}

bool soundRelease(const Release& release) {
    return release.frames == 0 || (soundAudio(release.head, release.rateHz) &&
                                   release.levels.size() > release.frames / Release::levelStepFrames &&
                                   (release.tail.empty() ? release.head.frames == release.frames
                                                         : release.head.frames < release.frames &&
                                                               release.tail.stereo == release.head.stereo &&
                                                               release.tail.wellFormed()));
}

bool soundHandover(const Handover& handover) {
    const ReleaseMap& map = handover.map;
    return map.hopFrames > 0 && map.kind <= ReleaseMap::Kind::onset &&
           map.windowFrames < limits::highestRateHz &&
           std::ranges::all_of(map.entries(), [&](const auto& entry) {
               return std::abs(entry.offset) <= map.reachFrames + 1;
           });
}

} // namespace

bool safeToPlay(const SoundBank& bank) {
    return std::ranges::all_of(bank.attacks, soundAttack) &&
           std::ranges::all_of(bank.releases, soundRelease) &&
           std::ranges::all_of(bank.handovers, soundHandover);
}

} // namespace pallet
