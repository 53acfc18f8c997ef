#include "engine/Engine.h"

#include "base/Numbers.h"
#include "dsp/VectorTarget.h"

namespace pallet {

Engine::Engine(std::shared_ptr<LiveConsole> played, const EngineSetup& setup)
    : shared(std::move(played)), rate(setup.rateHz),
      pool(*shared, std::clamp(setup.voiceLimit, 1, EngineSetup::mostVoices), rate, setup.realTime),
      wind(*shared, rate), mixer(*shared, rate, pool.capacity(),
                                 std::clamp(setup.threads, 1, EngineSetup::mostThreads), setup.realTime),
      action(*shared), pipework(*shared, pool, mixer, wind, rate, setup.seed),
      master(gainFromDb(performance.gainDb), rate), states(shared->organ.controls.size()),
      seenKeyboards(shared->midi.keyboardRevision()) {
    assertNotAudioThread();
    allowWaiting(!setup.realTime);
}

void Engine::perform(const Performance& wanted) {
    const OneThreadAtATime::Use use(driver);
    if (wanted == performance)
        return;
    if (wanted.tuning != performance.tuning || wanted.quality != performance.quality) {
        pipework.quality = wanted.quality;
        pipework.retune(wanted.tuning);
        keysChanged = true;
    }
    for (int lane = 0; lane < keyLanes && performance.sustain && !wanted.sustain; ++lane)
        movePedal(lane, false);
    pipework.alignment = wanted.alignment;
    pipework.fades = wanted.fades;
    pipework.tails = wanted.tails;
    master.aim(gainFromDb(wanted.gainDb) * wanted.volume);
    if (now == 0)
        master.arrive();
    performance = wanted;
}

void Engine::handle(MidiMessage message) {
    const OneThreadAtATime::Use use(driver);
    if (shared->panic.load(std::memory_order_relaxed)) // it must not take this note with it
        settle();
    if (message.status == MidiMessage::systemReset)
        return liftAllKeys();
    if (message.status == MidiMessage::recorded)
        return replay(message);
    followKeyboards();
    if (shared->midi.apply(message, static_cast<double>(now) / rate) ||
        message.status >= MidiMessage::exclusive)
        return;
    MidiMap::Routes room;
    for (const auto& [lane, routed] : shared->midi.route(message, room))
        play(lane, routed);
}

void Engine::followKeyboards() {
    if (const auto revision = shared->midi.keyboardRevision();
        std::exchange(seenKeyboards, revision) != revision) {
        keys = {};
        keysChanged = true;
    }
}

/// Events on one frame are taken together, but a key that moves twice is heard to do so.
void Engine::noteKeyMove(int lane, int note) {
    const std::size_t index = std::size_t{midiNotes} * lane + note;
    if (unsettledNotes[index])
        settle();
    unsettledNotes[index] = true;
    keysChanged = true;
}

void Engine::replay(MidiMessage move) {
    const auto part = static_cast<int>(move.code);
    shared->replay(move);
    if (move.number == MidiMessage::keyMove && part / midiNotes < countOf(shared->organ.manuals)) {
        noteKeyMove(midiChannels + part / midiNotes, part % midiNotes);
        shared->touchKey(part / midiNotes, part % midiNotes, move.value);
    }
}

void Engine::play(int lane, MidiMessage message) {
    if (message.isNote()) {
        noteKeyMove(lane, message.number);
        keys.moveKey(lane, message.number, message.velocity());
    } else if (message.liftsAllKeys()) {
        liftLane(lane, message.is(MidiMessage::allSoundOff));
    } else if (performance.sustain &&
               (message.is(MidiMessage::sustain) || message.is(MidiMessage::resetControllers))) {
        movePedal(lane, message.is(MidiMessage::sustain) && message.value >= 64);
    }
}

void Engine::movePedal(int lane, bool down) {
    keys.movePedal(lane, down);
    keysChanged = true;
    for (std::size_t note = 0; note < midiNotes && !down;
         ++note) // what it lets go may be struck again at once
        unsettledNotes[std::size_t{midiNotes} * lane + note] = true;
}

void Engine::liftLane(int lane, bool dampTails) {
    keys.liftLane(lane);
    keysChanged = true;
    settle(dampTails);
    if (!dampTails)
        return;
    // With no key left anywhere, the tails in coupled divisions can only be this channel's or dying anyway.
    pipework.dampTails(action.anyKeySounds() ? shared->midi.divisionsOf(lane) : UINT32_MAX);
}

void Engine::liftAllKeys() {
    keys = {};
    shared->audition.heldPipe = none;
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
    followKeyboards();
    const std::array revisions{shared->registration.revision(), shared->midi.revision(),
                               shared->screenRevision.load(), shared->voicer.revision()};
    if (revisions != seenRevisions) {
        shared->registration.read(states);
        wind.follow(states, now == 0);
        pipework.followVoicing();
        if (wind.takeDetuning())
            pipework.retune(performance.tuning);
    }
    if (std::exchange(keysChanged, false) || revisions != seenRevisions || shared->moveLog.starting() ||
        now >= action.nextBeat()) {
        action.update(keys.notes(), performance.tuning.transpose, states, now, rate);
        unsettledNotes.reset();
        shared->moveLog.note(action.playedKeys(), states, shared->registration);
    }
    seenRevisions = revisions;
    const auto changes = action.takeDue(panic ? UINT64_MAX : now);
    if (changes.size() > KeyUpSpreader::promptPipes)
        mixer.lookahead.spendReserve(now);
    pipework.apply(changes, now, atOnce || panic);
    pipework.followLoading(now);
    if (wind.takeWaveChange())
        pipework.followWaveTremulants(now);
    if (panic)
        pipework.dampTails(UINT32_MAX);
}

void Engine::mix(const Outputs& out, std::size_t frames) {
    const int bassPair = shared->voicer.subwooferPair;
    const bool splits = bassPair > 1 && out.has(bassPair),
               gliding = master.advance(masterGains.data(), frames);
    mixer.mix(pool.sounding(), wind, gliding ? 1 : static_cast<float>(master.value()),
              gliding ? masterGains.data() : nullptr, splits ? subwoofer.intake(out) : out, now, frames);
    if (splits)
        subwoofer.deliver(out, bassPair, shared->voicer.crossoverHz, rate, frames);
}

void Engine::render(const Outputs& out, std::size_t frames) {
    const OneThreadAtATime::Use use(driver);
    const FlushDenormals flush;
    for (std::size_t done = 0; done < frames;) {
        settle();
        if (!retired)
            pipework.keepInTime(now);
        if (wind.ticks() && now % wind.tickFrames == 0) {
            wind.tick();
            pipework.followWind();
        }
        const std::size_t span = std::min<std::uint64_t>(
            {frames - done, wind.ticks() ? wind.tickFrames - now % wind.tickFrames : spanFrames,
             nextDue() - now});
        pipework.feed(now, span);
        pipework.load.noteSpan(pool.effort(), span);
        wind.advance(now, span);
        shared->moveLog.frames.fetch_add(retired ? 0 : span, std::memory_order_relaxed);
        mix(out.from(done), span);
        now += span;
        lastSoundFrame = pool.reap(now).value_or(lastSoundFrame);
        done += span;
    }
    if (retired)
        return;
    shared->voices.store(voices(), std::memory_order_relaxed);
    for (int chest = 0; (wind.ticks() || now == frames) && chest < countOf(shared->sags); ++chest)
        shared->sags[chest].store(static_cast<float>(wind.bellows.sag(chest)), std::memory_order_relaxed);
}

bool Engine::anyHeld() {
    settle();
    return std::ranges::count(pool.sounding(), Voice::Standing::held, &Voice::standing) > 0;
}

bool Engine::ringing() {
    settle();
    return (!retired && (action.anyKeySounds() || pipework.isBehind())) || nextDue() != UINT64_MAX ||
           std::ranges::count(pool.sounding(), Voice::Standing::held, &Voice::standing) < voices();
}

} // namespace pallet
