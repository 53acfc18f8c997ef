#include "loader/cache/BankCheck.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "organ/Organ.h"

#include <algorithm>

namespace pallet {
namespace {

bool soundAudio(const StoredAudio& audio, int rateHz) {
    constexpr float loudest = 1e6f;
    if (rateHz < limits::lowestRateHz || rateHz > limits::highestRateHz || audio.bytes.empty())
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
    const StoredAudio& spare = attack.spare.audio;
    const bool soundSpare =
        spare.frames == 0 || (soundAudio(spare, attack.rateHz) && spare.frames > SampleView::guardFrames &&
                              attack.spare.first < attack.frames);
    return attack.frames == 0 ||
           (soundSpare && soundAudio(attack.audio, attack.rateHz) && attack.frames <= attack.audio.frames &&
            attack.startFrame < attack.frames && std::ranges::all_of(attack.loops, soundLoop));
}

bool soundRelease(const Release& release) {
    return release.frames == 0 ||
           (soundAudio(release.head, release.rateHz) && release.leadFrames < release.frames &&
            release.leadIn <= LeadIn::Kind::sustain &&
            release.levels.size() > release.frames / Release::levelStepFrames &&
            (release.tail.empty()
                 ? release.head.frames == release.frames
                 : release.head.frames < release.frames && release.tail.stereo == release.head.stereo &&
                       release.tail.wellFormed()));
}

bool soundPartials(const HeldPartials& held, const ReleasePartials& release) {
    const auto soundTable = [](const auto& table) {
        return table.partials > 0 && table.partials <= mostPartials && table.channels > 0 &&
               table.channels <= 2 && table.knots >= 2 && table.bytes.size() == table.bytesNeeded();
    };
    return soundTable(held) && soundTable(release) && held.partials == release.partials &&
           release.haste.size() == std::size_t{release.partials} * release.knots && held.speechHop > 0 &&
           held.sustainHop > 0 && release.hop > 0 && held.peak < 1e7f && release.scale < 1e3f;
}

bool soundHandover(const Handover& handover) {
    const ReleaseMap& map = handover.map;
    const auto soundGain = [](float gain) { return gain >= 0 && gain <= mostJoinGain; };
    return handover.tail.decay.roomShare <= 1 && std::ranges::all_of(handover.tail.gains, soundGain) &&
           (!handover.turns() || soundPartials(handover.held, handover.release)) &&
           map.leadFrames <= map.reachFrames + earliestEntrySeconds * limits::highestRateHz &&
           map.hopFrames > 0 && map.kind <= ReleaseMap::Kind::onset &&
           map.windowFrames < limits::highestRateHz &&
           std::ranges::all_of(map.entries(), [&](const auto& entry) {
               return std::abs(entry.offset) <= map.reachFrames + 1;
           });
}

} // namespace

bool safeToPlay(const Sounds& bank) {
    const auto soundTake = [&](int first) { return first >= none && first < countOf(bank.attacks); };
    return std::ranges::all_of(bank.attacks, soundAttack) && std::ranges::all_of(bank.takes, soundTake) &&
           std::ranges::all_of(bank.releases, soundRelease) &&
           std::ranges::all_of(bank.handovers, soundHandover);
}

} // namespace pallet
