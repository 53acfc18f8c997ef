#include "engine/voices/VoicePool.h"

#include "base/Numbers.h"
#include "dsp/Prefetch.h"
#include "loader/Survey.h"

namespace pallet {
namespace {

/// A chime that has just been struck rings like a tail, but it is a new note, and outlasts them all.
float worthOf(const Voice& voice) {
    constexpr double newSeconds = 0.5;
    const bool struck = voice.standing == Voice::Standing::ringing && voice.attack != nullptr &&
                        voice.frame() < voice.attack->startFrame + newSeconds * voice.attack->rateHz;
    return voice.loudness() * (struck ? 1e6f : 1);
}

} // namespace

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

std::span<std::pair<float, Voice*>> VoicePool::quietest(int count, Voice::Standing first,
                                                        Voice::Standing last) {
    candidates.clear();
    if (count <= 0)
        return {};
    for (Voice* voice : active)
        if (voice->standing >= first && voice->standing <= last)
            candidates.emplace_back(worthOf(*voice), voice);
    const auto chosen = std::span(candidates).first(std::min<std::size_t>(count, candidates.size()));
    // By loudness alone: an address depends on the block size.
    std::nth_element(candidates.begin(), candidates.begin() + std::ssize(chosen), candidates.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    return chosen;
}

VoicePool::Census VoicePool::census() const {
    Census counts{};
    for (const Voice* voice : active)
        ++counts[static_cast<int>(voice->standing)];
    return counts;
}

void VoicePool::shed(int count, const Shedding& how, Census& counts, Random& random) {
    for (const auto& [loudness, voice] : quietest(count, Voice::Standing::ringing, how.upTo)) {
        --counts[static_cast<int>(std::exchange(voice->standing, how.becomes))];
        ++counts[static_cast<int>(how.becomes)];
        voice->fadeOut(random.between(how.shortestSeconds, how.longestSeconds) * rateHz);
    }
}

int VoicePool::makeRoom(int notes, Random& random) {
    const int comfortable = limit - limit / 8;
    if (countOf(active) + notes <= comfortable)
        return notes;
    Census counts = census();
    const auto& [held, ringing, fading, leaving] = counts;
    shed(held + ringing + fading + notes - limit, quickly, counts, random);
    shed(held + ringing + notes - comfortable, gently, counts, random);
    return std::min(notes, limit - held - ringing - fading);
}

int VoicePool::effort() const {
    constexpr int turnersEffort = 7;
    return countOf(active) + turnersEffort * countOf(busyTurners);
}

int VoicePool::shedFor(const LoadFollower& time, bool pipesWait, Random& random) {
    const int comfortable = time.voicesSafelyWithin(0.7), safe = time.voicesSafelyWithin(0.78),
              most = time.voicesSafelyWithin(pipesWait ? 0.65 : 0.85);
    if (countOf(active) <= LoadFollower::fewestVoices || 2 * effort() <= comfortable)
        return 0;
    Census counts = census();
    const auto& [held, ringing, fading, leaving] = counts;
    const int before = ringing;
    // Each takes a few more than it must, so that the choice need not be made at every span.
    const auto excess = [](int wanted, int room) { return wanted > room ? wanted - room + room / 32 : 0; };
    const int spared = comfortable / 16; // however many pipes are held
    shed(std::min(excess(effort(), most), ringing + fading + leaving - spared), atOnce, counts, random);
    // A held pipe will be two voices at its key-up, but the room kept for that must leave some for loud
    // tails.
    const auto forTails = [pipes = held, spared](int room) {
        return std::max({room - 2 * pipes, (room - pipes) / 2, spared});
    };
    shed(excess(ringing + fading, forTails(safe)), quickly, counts, random);
    shed(excess(ringing, forTails(comfortable)), gently, counts, random);
    return before - ringing;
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

std::optional<std::uint64_t> VoicePool::reap(std::uint64_t now) {
    if (decoders)
        decoders->expect(active.size());
    std::optional<std::uint64_t> lastFrame;
    std::erase_if(active, [&](Voice* voice) {
        if (voice->part != Voice::Part::ended || voice->mixedTo > now)
            return false;
        lastFrame = std::max(lastFrame.value_or(0), voice->mixedTo);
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
