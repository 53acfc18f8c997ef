#include "engine/streaming/PageFeeder.h"

#include "engine/mixing/Lookahead.h"
#include "engine/voices/Joining.h"
#include "engine/wind/Wind.h"

namespace pallet {

PageFeeder::PageFeeder(LiveConsole& shared, VoicePool& voices, double outputRateHz)
    : console(shared), pager(shared.instrument->bank->pager.get()), pool(voices), rateHz(outputRateHz) {
    if (pager == nullptr)
        return;
    starving.reserve(pool.capacity());
    shared.instrument->bank->pager->start();
}

std::span<const std::pair<Voice*, std::uint32_t>> PageFeeder::tend(std::uint64_t now, std::size_t frames) {
    starving.clear();
    if (pager == nullptr || pager->holdsAll() || now + frames <= tendedUntil)
        return {};
    // Each look makes sure of a longest span, so short blocks need no more of them than long ones.
    tendedUntil = now + spanFrames;
    for (Voice* voice : pool.sounding())
        if (voice->lookAt <= now)
            look(*voice, now);
    return starving;
}

void PageFeeder::look(Voice& voice, std::uint64_t now) {
    constexpr double aheadSeconds = 0.3, heldFadeSeconds = 0.02, tailFadeSeconds = 0.05;
    const bool spared = voice.standing == Voice::Standing::held && voice.attack->spare.audio.frames > 0;
    const auto fade = static_cast<std::uint32_t>((spared ? heldFadeSeconds : tailFadeSeconds) * rateHz);
    const std::uint64_t mostMixed = spanFrames + (voice.release != nullptr ? Lookahead::mostFrames : 0);
    const std::uint64_t needed = mostMixed + fade,
                        ahead = spanFrames + static_cast<std::uint64_t>(aheadSeconds * rateHz);
    const auto [present, claimed] =
        pool.claimsOf(voice).renew(voice, {needed, ahead, waitsForDisk ? needed : 0, rateHz});
    const auto after = [&](std::uint64_t frames, std::uint64_t margin) {
        return now + frames - std::min(frames, margin);
    };
    voice.lookAt = std::min(after(claimed, ahead), after(present, needed));

    if (voice.part == Voice::Part::spare) {
        voice.resumes = present == claimed || (waitsForDisk && present >= needed);
        voice.lookAt = 0;
    } else if (present >= needed || (present == claimed && present >= mostMixed)) {
        return;
    } else if (spared && voice.renderedFrames == 0 && voice.frame() > voice.attack->startFrame) {
        // It was to start in its sustain, where no head reaches.
        voice.enterSpare(chooseSpareJoin(*voice.attack, nullptr, voice.frame()).offsetFrames);
    } else {
        const auto left = static_cast<std::uint32_t>(std::min<std::uint64_t>(present, fade));
        console.lateVoices.fetch_add(1, std::memory_order_relaxed);
        if (spared) {
            starving.emplace_back(&voice, left);
        } else {
            voice.fadeOut(left);
            voice.standing = Voice::Standing::leaving;
        }
    }
}

} // namespace pallet
