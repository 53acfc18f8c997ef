#include "engine/Engine.h"

#include "base/Numbers.h"
#include "dsp/VectorTarget.h"

namespace pallet {

Engine::Engine(std::shared_ptr<Console> played, const EngineSetup& setup)
    : shared(std::move(played)), rate(setup.rateHz),
      pool(*shared->instrument->bank, std::clamp(setup.voiceLimit, 1, EngineSetup::mostVoices), rate),
      wind(shared->organ, rate),
      mixer(shared->organ, rate, std::clamp(setup.threads, 1, EngineSetup::mostThreads), setup.realTime),
      action(*shared), pipework(*shared, pool, mixer, wind, rate, setup.seed),
      master(gainFromDb(performance.gainDb), rate), states(shared->organ.controls.size()) {}

void Engine::perform(const Performance& wanted) {
    if (wanted == performance)
        return;
    if (wanted.tuning != performance.tuning) {
        pipework.retune(wanted.tuning);
        keysChanged = true;
    }
    for (int channel = 0; channel < midiChannels && performance.sustain && !wanted.sustain; ++channel)
        movePedal(channel, false);
    pipework.alignment = wanted.alignment;
    pipework.fades = wanted.fades;
    master.aim(gainFromDb(wanted.gainDb));
    if (now == 0)
        master.arrive();
    performance = wanted;
}

void Engine::handle(MidiMessage message) {
    if (shared->panic.load(std::memory_order_relaxed)) // it must not take this note with it
        settle();
    if (message.status == MidiMessage::systemReset)
        return liftAllKeys();
    if (shared->midi.apply(message, shared->registration))
        return;
    if (message.isNote()) {
        // Events on one frame are taken together, but a key that moves twice is heard to do so.
        const std::size_t index = std::size_t{midiNotes} * message.channel() + message.number;
        if (unsettledNotes[index])
            settle();
        unsettledNotes[index] = true;
        keys.moveKey(message.channel(), message.number, message.velocity());
        keysChanged = true;
    } else if (message.liftsAllKeys()) {
        liftChannel(message.channel(), message.is(MidiMessage::allSoundOff));
    } else if (performance.sustain &&
               (message.is(MidiMessage::sustain) || message.is(MidiMessage::resetControllers))) {
        movePedal(message.channel(), message.is(MidiMessage::sustain) && message.value >= 64);
    }
}

void Engine::movePedal(int channel, bool down) {
    keys.movePedal(channel, down);
    keysChanged = true;
    for (std::size_t note = 0; note < midiNotes && !down;
         ++note) // what it lets go may be struck again at once
        unsettledNotes[std::size_t{midiNotes} * channel + note] = true;
}

void Engine::liftChannel(int channel, bool dampTails) {
    keys.liftChannel(channel);
    keysChanged = true;
    settle(dampTails);
    if (!dampTails)
        return;
    // With no key left anywhere, the tails in coupled divisions can only be this channel's or dying anyway.
    std::uint32_t divisions = action.anyKeySounds() ? 0 : UINT32_MAX;
    for (int manual = 0; manual < countOf(shared->organ.manuals); ++manual)
        divisions |= (shared->midi.channelsOf(manual) >> channel & 1U) << manual;
    pipework.dampTails(divisions);
}

void Engine::liftAllKeys() {
    keys = {};
    for (auto& manual : shared->screenKeys)
        for (auto& key : manual)
            key.store(0, std::memory_order_relaxed);
    keysChanged = true;
}

void Engine::adoptKeys(const Engine& previous) {
    keys = previous.keys;
    performance.sustain = previous.performance.sustain;
    keysChanged = true;
}

void Engine::retire(double seconds) {
    if (!std::exchange(retired, true))
        pipework.fadeAll(seconds);
}

void Engine::settle(bool atOnce) {
    if (retired)
        return;
    const bool panic = shared->panic.load(std::memory_order_relaxed) && shared->panic.exchange(false);
    if (panic)
        liftAllKeys();
    const std::array revisions{shared->registration.revision(), shared->midi.revision(),
                               shared->screenRevision.load()};
    if (revisions[0] != seenRevisions[0]) {
        shared->registration.read(states);
        wind.follow(shared->registration, states, now == 0);
    }
    if (std::exchange(keysChanged, false) || revisions != seenRevisions) {
        action.update(keys.notes(), performance.tuning.transpose, states, now, rate);
        unsettledNotes.reset();
    }
    seenRevisions = revisions;
    pipework.apply(action.takeDue(panic ? UINT64_MAX : now), now, atOnce || panic);
    if (wind.takeWaveChange())
        pipework.followWaveTremulants(now);
    if (panic)
        pipework.dampTails(UINT32_MAX);
}

void Engine::render(const Outputs& out, std::size_t frames) {
    const FlushDenormals flush;
    for (std::size_t done = 0; done < frames;) {
        settle();
        const std::size_t span = std::min<std::uint64_t>({frames - done, spanFrames, nextDue() - now});
        wind.advance(span);
        const bool gliding = master.advance(masterGains.data(), span);
        mixer.mix(pool.sounding(), wind, gliding ? 1 : static_cast<float>(master.value()),
                  gliding ? masterGains.data() : nullptr, out.from(done), span);
        if (const auto reached = pool.reap())
            lastSoundFrame = now + *reached;
        now += span;
        done += span;
    }
    if (!retired)
        shared->voices.store(voices(), std::memory_order_relaxed);
}

bool Engine::anyHeld() {
    settle();
    return std::ranges::count(pool.sounding(), Voice::Standing::held, &Voice::standing) > 0;
}

bool Engine::ringing() {
    settle();
    return (!retired && action.anyKeySounds()) || nextDue() != UINT64_MAX ||
           std::ranges::count(pool.sounding(), Voice::Standing::held, &Voice::standing) < voices();
}

} // namespace pallet
