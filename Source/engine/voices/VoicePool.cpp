#include "engine/voices/VoicePool.h"

#include "base/Numbers.h"
#include "dsp/Prefetch.h"
#include "loader/Survey.h"

namespace pallet {

VoicePool::VoicePool(LiveConsole& console, int voiceLimit, double outputRateHz, bool live)
    : limit(voiceLimit), rateHz(outputRateHz), voices(2 * voiceLimit + 256),
      claims(console.instrument->bank->pager ? voices.size() : 0) {
    const SoundBank& bank = *console.instrument->bank;
    if (bank.mode == MemoryMode::compact)
        decoders.emplace(plannedTails(console.organ, bank.releases.size()), voiceLimit + voiceLimit / 8 + 64,
                         live, console.decoderBytes);
    constexpr int mostTurners = 512; // four tuttis within a tenth of a second
    turners.resize(bank.joins == JoinMethod::turned ? std::min(voiceLimit, mostTurners) : 0);
    busyTurners.reserve(turners.size());
    for (auto turner = turners.rbegin(); turner != turners.rend(); ++turner)
        spareTurners.push_back(&*turner);
    active.reserve(voices.size());
    candidates.reserve(voices.size());
    for (auto voice = voices.rbegin(); voice != voices.rend(); ++voice)
        spare.push_back(&*voice);
    if (live) { // most of them lie untouched until the loudest chord
        locked.add(std::span(voices));
        locked.add(std::span(turners));
        locked.add(std::span(claims));
    }
}

std::span<std::pair<float, Voice*>> VoicePool::quietest(int count, bool alreadyShedToo) {
    candidates.clear();
    if (count <= 0)
        return {};
    for (Voice* voice : active)
        if (voice->standing == Voice::Standing::ringing ||
            (alreadyShedToo && voice->standing == Voice::Standing::shed))
            candidates.emplace_back(voice->loudness(), voice);
    const auto chosen = std::span(candidates).first(std::min<std::size_t>(count, candidates.size()));
    // By loudness alone: an address depends on the block size.
    std::nth_element(candidates.begin(), candidates.begin() + std::ssize(chosen), candidates.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    return chosen;
}

int VoicePool::makeRoom(int notes, Random& random) {
    const int comfortable = limit - limit / 8;
    if (countOf(active) + notes <= comfortable)
        return notes;
    int counted = 0, shed = 0;
    for (const Voice* voice : active) {
        counted += voice->standing != Voice::Standing::leaving ? 1 : 0;
        shed += voice->standing == Voice::Standing::shed ? 1 : 0;
    }
    for (const auto& [loudness, voice] : quietest(counted + notes - limit, true)) {
        shed -= voice->standing == Voice::Standing::shed ? 1 : 0;
        --counted;
        voice->standing = Voice::Standing::leaving;
        voice->fadeOut(random.between(0.008, 0.016) * rateHz);
    }
    for (const auto& [loudness, voice] : quietest(counted - shed + notes - comfortable, false)) {
        voice->standing = Voice::Standing::shed;
        voice->fadeOut(random.between(0.08, 0.4) * rateHz);
    }
    return std::min(notes, limit - counted);
}

Voice* VoicePool::acquire() {
    if (spare.empty()) {
        const auto framesLeft = [](const Voice* voice) {
            return voice->standing == Voice::Standing::leaving ? voice->fall.frames - voice->fall.elapsed
                                                               : UINT32_MAX;
        };
        Voice* nearest = std::ranges::min(active, {}, framesLeft);
        if (nearest->standing != Voice::Standing::leaving)
            return nullptr;
        freeParts(*nearest);
        *nearest = {};
        return nearest;
    }
    if (constexpr std::size_t lead = 6; spare.size() > lead)
        prefetchObject(spare[spare.size() - lead]);
    active.push_back(spare.back());
    spare.pop_back();
    *active.back() = {};
    return active.back();
}

Turner* VoicePool::acquireTurner() {
    if (spareTurners.empty())
        return nullptr;
    busyTurners.push_back(spareTurners.back());
    spareTurners.pop_back();
    return busyTurners.back();
}

void VoicePool::freeParts(Voice& voice) {
    if (voice.decoder != nullptr)
        decoders->giveBack(voice.decoder);
    if (!claims.empty())
        claimsOf(voice).drop();
    if (voice.turner != nullptr)
        voice.turner->stop();
}

std::optional<std::uint32_t> VoicePool::reap() {
    if (decoders)
        decoders->expect(active.size());
    std::optional<std::uint32_t> lastFrame;
    std::erase_if(active, [&](Voice* voice) {
        if (voice->part != Voice::Part::ended)
            return false;
        lastFrame = std::max(lastFrame.value_or(0), voice->renderedFrames);
        freeParts(*voice);
        spare.push_back(voice);
        return true;
    });
    std::erase_if(busyTurners, [&](Turner* turner) {
        if (!turner->running())
            spareTurners.push_back(turner);
        return !turner->running();
    });
    return lastFrame;
}

} // namespace pallet
