#include "engine/Pipework.h"

#include "base/Numbers.h"
#include "dsp/Prefetch.h"
#include "engine/voices/Tone.h"
#include "loader/Takes.h"

namespace pallet {
namespace {

/// For a pipe with no release: long enough for a bass pipe's few periods, and still a prompt ending.
double fadeOutMs(const Pipe& pipe, const Attack& attack) {
    if (pipe.fadeOutMs > 0)
        return pipe.fadeOutMs;
    return attack.periodFrames > 0 ? std::clamp(12'000.0 * attack.periodFrames / attack.rateHz, 30.0, 184.0)
                                   : 46;
}

/// The pipe whose change is so many links of a chain of tables ahead, if it `opens` or shuts as wanted.
int pipeAhead(std::span<const PipeChange> coming, std::size_t link, bool opens) {
    constexpr std::size_t stride = 5;
    return link * stride < coming.size() && (coming[link * stride].velocity > 0) == opens
               ? coming[link * stride].pipe
               : none;
}

} // namespace

Pipework::Pipework(LiveConsole& shared, VoicePool& voices, const Mixer& buses, Wind& chests,
                   double outputRateHz, std::uint64_t seed)
    : load(outputRateHz), console(shared), instrument(*shared.instrument), bank(*instrument.bank),
      pool(voices), mixer(buses), wind(chests), rateHz(outputRateHz),
      filters(FilterBank::forRate(outputRateHz)), random(seed), takesSeed(~seed), backlog(instrument, rateHz),
      spreader(instrument, rateHz), feeder(console, pool, rateHz), states(instrument.organ.pipes.size()) {
    joined.reserve(2 * KeyUpSpreader::promptPipes);
    resting.reserve(states.size());
    temperaments(); // so that the audio thread is not the first to ask
}

float Pipework::gainOf(int pipe, int velocity) const {
    const Pipe& described = instrument.organ.pipes[pipe];
    return states[pipe].voicing.gain *
           static_cast<float>(described.gain * std::lerp(described.softestVelocityGain,
                                                         described.loudestVelocityGain, velocity / 127.0));
}

double Pipework::pitchOf(int pipe, double speed) const {
    const Attack& attack = bank.attacks[instrument.sounds[pipe].attacks.front()];
    const Pipe& described = instrument.organ.pipes[pipe];
    return attack.periodFrames > 0
               ? speed * attack.rateHz / attack.periodFrames
               : hzFromNote(described.soundingNote()) * std::max(described.harmonic, 1) / 8;
}

double Pipework::speedOf(int pipe) {
    constexpr double furthestDetuning = 0.16; // about a minor third
    double& speed = states[pipe].speed;
    if (speed != 0)
        return speed;
    const Pipe& described = instrument.organ.pipes[pipe];
    speed = ratioFromCents(instrument.shiftCents(pipe, tuning, takesSeed) + states[pipe].voicing.cents);
    if (const double hz = wind.detuningHz(described.traits.detuner); hz != 0)
        speed *= 1 + std::clamp(hz / pitchOf(pipe, speed), -furthestDetuning, furthestDetuning);
    return speed;
}

void Pipework::breathe(Voice& voice, int chestBus, std::uint32_t frames) {
    const double speed = wind.speedOf(mixer.standOf(chestBus));
    if (!wind.motion.moves(voice.pipe))
        return voice.bendTo(speed, frames);
    const PipeMotion::Aim aim = wind.motion.aimOf(voice.pipe);
    voice.bendTo(speed * aim.speed, frames);
    voice.moveShelves(aim.shelves, frames);
}

/// An attack and its release pass the same filters, so that the join holds.
void Pipework::shape(Voice& voice) {
    const PipeTraits& traits = instrument.organ.pipes[voice.pipe].traits;
    const double speed = speedOf(voice.pipe), pitchHz = pitchOf(voice.pipe, speed);
    voice.tune(speed, rateHz, *filters, quality);
    voice.moving.sides = {1 - traits.balance, 1 + traits.balance};
    voice.isMoved = traits.balance != 0;
    if (traits.moves())
        wind.motion.givePitch(voice.pipe, pitchHz);
    if (wind.ticks() || traits.moves())
        breathe(voice, mixer.chestBus(voice.pipe), 0);
    voiceTone(voice, states[voice.pipe].voicing, traits, pitchHz, rateHz);
}

Voice* Pipework::newVoice(int pipe, float gain, int bus) {
    Voice* voice = pool.acquire();
    if (voice != nullptr) {
        voice->pipe = pipe;
        voice->gain = gain;
        voice->bus = bus;
    }
    feeder.stir();
    return voice;
}

Voice* Pipework::newAttack(int pipe, int attack, double frame, Random& lot) {
    Voice* voice = newVoice(pipe, gainOf(pipe, states[pipe].velocity), mixer.chestBus(pipe));
    if (voice == nullptr)
        return nullptr;
    voice->startAttack(bank.attacks[instrument.sounds[pipe].attacks[attack]], frame, lot.next());
    shape(*voice);
    voice->standing = voice->loop != nullptr ? Voice::Standing::held : Voice::Standing::ringing;
    states[pipe].held = voice->loop != nullptr ? voice : nullptr;
    states[pipe].attack = attack;
    return voice;
}

Voice* Pipework::newRelease(int pipe, int release, double frame, float gain, int bus) {
    const Release& sound = bank.releases[instrument.sounds[pipe].releases[release]];
    Voice* voice = gain > 0 ? newVoice(pipe, gain, bus) : nullptr;
    if (voice == nullptr)
        return nullptr;
    voice->startRelease(sound, frame,
                        sound.tail.empty() ? nullptr : pool.acquireDecoder(feeder.waitsForDisk));
    shape(*voice);
    voice->standing = Voice::Standing::ringing;
    if (sound.leadIn !=
        LeadIn::Kind::absent) // its own fade-in is covered, and a noise has no join to rise in
        voice->rise = {static_cast<std::uint32_t>(0.003 * rateHz)};
    if (const double ms = states[pipe].voicing.releaseMs; ms > 0)
        voice->fadeOut(ms * rateHz / 1000);
    if (!sound.tail.empty() &&
        voice->decoder == nullptr) { // a flood of notes has taken them all: die within the head
        voice->fadeOut(toFrames(voice->boundary - voice->position) / toFrames(voice->step) - 1);
        voice->standing = Voice::Standing::leaving;
    }
    return voice;
}

void Pipework::crossfade(Voice& from, Voice* into, double frames, float correlation) {
    const bool interrupts = into != nullptr && from.rise.running();
    from.standing = Voice::Standing::leaving;
    from.fadeOut(frames, into != nullptr ? correlation : 1);
    if (interrupts) { // the earlier fade stops where it is, and both its sides fall together
        feeder.stir();
        for (Voice* other : pool.sounding())
            if (other->pipe == from.pipe && other != &from && other->fall == from.rise) {
                other->gain *= other->fall.gain(false);
                other->fall = from.fall;
                other->lookAt = 0; // it may last longer now
            }
        from.gain *= std::exchange(from.rise, {}).gain(true);
    }
    if (into != nullptr)
        into->rise = from.fall;
}

Random& Pipework::lotFor(int pipe, std::uint64_t now) {
    if (states[pipe].take == none)
        return random;
    return takesLot = Random(Random(takesSeed + now).next() + static_cast<std::uint64_t>(states[pipe].take));
}

void Pipework::press(int pipe, std::uint64_t now, bool unheard, int& room) {
    PipeState& state = states[pipe];
    const Pipe& described = instrument.organ.pipes[pipe];
    state.pressedAt = now;
    state.attack = none;
    state.take = instrument.takeOf(pipe);
    if (!instrument.organ.ranks[described.rank].noise)
        console.lastPressed.store(pipe, std::memory_order_relaxed);
    const double pauseMs = state.liftedAt ? msSince(*state.liftedAt, now) : unlimitedMs;
    Random& lot = lotFor(pipe, now);
    const int attack =
        chooseAttack(described, state.velocity, pauseMs, wind.waveTremulantOn(described.windchest),
                     wind.position(described.attackChooser), lot);
    if (attack == none || room <= 0)
        return;
    const Attack& sound = bank.attacks[instrument.sounds[pipe].attacks[attack]];
    if (unheard && sound.loops.empty()) {
        state.attack = attack;
        return;
    }
    --room;
    const auto start = static_cast<double>(unheard ? sound.sustainStart() : sound.startFrame);
    Voice* voice = newAttack(pipe, attack, start, lot);
    if (voice != nullptr && start > 0)
        voice->rise = {static_cast<std::uint32_t>(rateHz / 1000)}; // it starts in mid-wave
    else if (voice != nullptr && voice->steady())
        voice->position += Voice::sharedPhase(now, voice->step);
}

void Pipework::revoice(int pipe) {
    PipeState& state = states[pipe];
    const PipeVoicing before = std::exchange(state.voicing, console.voicer.of(pipe));
    const bool recoloured =
        before.brightnessDb != state.voicing.brightnessDb || before.toneBalance != state.voicing.toneBalance;
    const float gain = gainOf(pipe, state.velocity);
    Voice* twin =
        state.held != nullptr && (state.held->gain != gain || recoloured) ? pool.acquire() : nullptr;
    if (twin == nullptr)
        return;
    *twin = *state.held;
    twin->gain = gain;
    if (recoloured) { // it keeps the held voice's pitch, and so its phase
        const Voice& held = *state.held;
        shape(*twin);
        std::tie(twin->step, twin->tunedStep, twin->bend) = std::tie(held.step, held.tunedStep, held.bend);
        std::tie(twin->moving, twin->isMoved) = std::tie(held.moving, held.isMoved);
    }
    twin->lookAt = twin->edge = 0; // it has no claim on its page yet
    feeder.stir();
    crossfade(*std::exchange(state.held, twin), twin, rateHz / 100, 1);
}

void Pipework::turnToSpare(Voice& held, std::uint32_t frames) {
    PipeState& state = states[held.pipe];
    const PipeSound& sound = instrument.sounds[held.pipe];
    const ReleaseMap* map = nullptr;
    for (std::size_t release = 0; release < sound.releases.size(); ++release)
        if (const int handover = sound.toRelease(state.attack, release);
            handover != none && bank.handovers[handover].map.kind == ReleaseMap::Kind::aligned)
            map = &bank.handovers[handover].map;
    const Join join = chooseSpareJoin(*held.attack, map, held.frame());
    state.held = pool.acquire();
    if (state.held != nullptr) {
        *state.held = held;
        state.held->lookAt = 0;
        state.held->enterSpare(join.offsetFrames);
    }
    crossfade(held, state.held, frames, join.correlation);
}

void Pipework::feed(std::uint64_t now, std::size_t frames) {
    for (const auto& [voice, framesLeft] : feeder.tend(now, frames))
        turnToSpare(*voice, framesLeft);
}

void Pipework::followLoading(std::uint64_t now) {
    if (const auto revision = instrument.revision(); std::exchange(seenLoading, revision) == revision)
        return;
    retune(tuning); // the organ's own pitch is known better with every rank
    for (int pipe = 0; pipe < countOf(states); ++pipe)
        if (states[pipe].awaited && instrument.speaks(pipe)) {
            states[pipe].awaited = false;
            int room = pool.makeRoom(1, random);
            // The moment of a thump is past.
            press(pipe, now, bank.attacks[instrument.sounds[pipe].attacks.front()].loops.empty(), room);
        }
}

void Pipework::handOver(int pipe, Voice& held, int release, double heldMs) {
    const Pipe& described = instrument.organ.pipes[pipe];
    const ReleaseChoice& choice = described.releases[release];
    const int attack = states[pipe].attack;
    const Handover& handover = bank.handovers[instrument.sounds[pipe].toRelease(attack, release)];
    const double frame = held.frame();
    const Join join = chooseJoin(handover, held, alignment);
    const double frames = fadeLength(join, handover, choice, fades, toFrames(held.step), rateHz);

    // The sound is in the room now: the box and the wind stay as they stood, and the tremulant has no hold on
    // it.
    const Wind::Shading shading = wind.frozen(mixer.standOf(held.bus));
    Voice* tail = newRelease(pipe, release, join.offsetFrames, held.gain * join.gain * shading.gain,
                             mixer.roomBus(pipe));
    if (tail != nullptr && shading.treble != 0)
        tail->addShelf(Shelf::of(Wind::trebleHz, rateHz, 1, 1 + shading.treble));
    if (tail != nullptr && held.isMoved) {
        tail->moving = held.moving;
        tail->moving.freeze();
        tail->isMoved = true;
    }
    const bool ownNoise = handover.map.kind == ReleaseMap::Kind::onset;
    crossfade(held, ownNoise ? nullptr : tail, frames, join.correlation);
    if (ownNoise || tail == nullptr)
        return;
    // A builder's long fade outlasts what was measured of the release.
    const bool ownFade = fades == Fades::measured || choice.crossfadeMs == 0;
    if (turning && ownFade && handover.turns() && joined.size() < joined.capacity())
        joined.push_back({states[pipe].take, frame, join.offsetFrames / handover.map.rateRatio, attack,
                          release, pipe, &held, tail, &handover});
    if (tails == Tails::whole) { // a pipe that began in its sustain had been speaking before
        const double spokenSeconds = (frame - held.attack->startFrame) / held.attack->rateHz;
        settleTail(*tail, join, handover.tail, std::max(heldMs / 1000 * speedOf(pipe), spokenSeconds),
                   rateHz);
    } else if (const double ms = shortenedTailMs(*tail->release, heldMs);
               ms > 0 && choice.longestNoteMs == unlimitedMs) {
        tail->fadeOut(ms * rateHz / 1000);
    }
    constexpr unsigned pipeMask = (1U << 18) - 1, choiceMask = 127;
    console.lastKeyUp.store(
        {pipe & pipeMask, attack & choiceMask, release & choiceMask, static_cast<float>(frame)},
        std::memory_order_relaxed);
}

void Pipework::lift(int pipe, std::uint64_t now, bool unheard) {
    PipeState& state = states[pipe];
    const Pipe& described = instrument.organ.pipes[pipe];
    if (described.strikesOnClosing && state.velocity > 0) {
        int room = pool.makeRoom(1, random);
        return press(pipe, now, unheard, room);
    }
    Voice* held = std::exchange(state.held, nullptr);
    state.liftedAt = now;
    if (state.attack == none || (held == nullptr && !described.independentRelease))
        return;
    const double heldMs = msSince(state.pressedAt, now);
    const int release = unheard ? none
                                : chooseRelease(described, instrument.sounds[pipe], bank, state.attack,
                                                wind.waveTremulantOn(described.windchest), heldMs,
                                                wind.position(described.releaseChooser), lotFor(pipe, now));
    if (held != nullptr && release != none)
        handOver(pipe, *held, release, heldMs);
    else if (held != nullptr)
        crossfade(*held, nullptr, fadeOutMs(described, *held->attack) * rateHz / 1000, 1);
    else if (release != none)
        newRelease(pipe, release, 0, gainOf(pipe, state.velocity), mixer.chestBus(pipe));
}

/// A key-up follows a chain of tables that the audio has long since pushed out of the cache. When a tutti
/// ends, each link is asked for a few pipes before the next is needed.
void Pipework::prefetchForLifts(std::span<const PipeChange> coming) const {
    const auto lifted = [&](std::size_t link) { return pipeAhead(coming, link, false); };
    if (const int pipe = std::max(lifted(4), pipeAhead(coming, 4, true)); pipe != none) {
        prefetchObject(&states[pipe]);
        prefetchObject(&instrument.organ.pipes[pipe]);
        prefetchObject(&instrument.sounds[pipe]);
    }
    if (const int pipe = lifted(3);
        pipe != none && states[pipe].held != nullptr && !instrument.sounds[pipe].releases.empty()) {
        prefetchObject(states[pipe].held);
        prefetchObject(&instrument.organ.pipes[pipe].attacks[states[pipe].attack].tremulous);
        prefetchObject(instrument.organ.pipes[pipe].releases.data());
        prefetchObject(instrument.sounds[pipe].releases.data());
        prefetchObject(instrument.sounds[pipe].handovers.data());
    }
    for (const std::size_t link : {2, 1}) {
        const int pipe = lifted(link);
        for (std::size_t release = 0; pipe != none && states[pipe].held != nullptr &&
                                      release < instrument.sounds[pipe].releases.size();
             ++release) {
            const int handover = instrument.sounds[pipe].toRelease(states[pipe].attack, release);
            if (handover != none && link == 2) {
                prefetchObject(&bank.releases[instrument.sounds[pipe].releases[release]]);
                prefetchObject(&bank.handovers[handover].map);
                prefetchObject(states[pipe].held->loop);
            } else if (handover != none) {
                bank.handovers[handover].map.prefetch(states[pipe].held->frame());
            }
        }
    }
}

void Pipework::prefetchForPresses(std::span<const PipeChange> coming) const {
    const auto pressed = [&](std::size_t link) { return pipeAhead(coming, link, true); };
    if (const int pipe = pressed(3); pipe != none) {
        prefetchObject(instrument.organ.pipes[pipe].attacks.data());
        prefetchObject(instrument.sounds[pipe].attacks.data());
    }
    if (const int pipe = pressed(2); pipe != none && instrument.speaks(pipe))
        prefetchObject(&bank.attacks[instrument.sounds[pipe].attacks.front()]);
    if (const int pipe = pressed(1); pipe != none && instrument.speaks(pipe))
        prefetchObject(bank.attacks[instrument.sounds[pipe].attacks.front()].loops.data());
}

void Pipework::turnJoined() {
    // When every voice is in use, a falling one may have been taken over since.
    std::erase_if(joined, [](const Joined& join) {
        return join.held->attack == nullptr || join.held->pipe != join.pipe ||
               join.held->fall != join.tail->rise || !join.tail->rise.running();
    });
    std::ranges::sort(joined, [](const Joined& a, const Joined& b) {
        return std::pair(a.sharedPart(), a.pipe) < std::pair(b.sharedPart(), b.pipe);
    });
    const auto ask = [](const Joined& join) {
        join.handover->held.prefetch(join.frame);
        join.handover->release.prefetch(join.offset, join.offset + join.handover->map.windowFrames);
    };
    for (auto first = joined.begin(); first != joined.end() && hasTimeToTurn();) {
        if (constexpr std::ptrdiff_t lead = 2; joined.end() - first > lead)
            ask(first[lead]);
        std::array<Microphone, mostMicrophones> microphones{};
        std::size_t count = 0;
        for (auto member = first; member != joined.end() && count < mostMicrophones; ++member) {
            if (count > 0 && (first->take == none || member->sharedPart() != first->sharedPart() ||
                              member->handover->held.partials != first->handover->held.partials))
                break;
            microphones[count++] = {&member->handover->held, &member->handover->release, member->tail->gain};
        }
        load.noteChanges(count);
        const Turn turn = chooseTurn(std::span(microphones).first(count), first->frame, first->offset,
                                     first->tail->rise.frames * toFrames(first->held->step));
        for (std::size_t member = 0; member < count; ++member, ++first)
            if (Turner* turner = turn.count > 0 ? pool.acquireTurner() : nullptr)
                turnRelease(*first->held, *first->tail, *turner, turn, microphones[member], first->offset);
    }
    joined.clear();
}

void Pipework::apply(std::span<const PipeChange> changes, std::uint64_t now, bool atOnce) {
    work(spreader.takeDue(atOnce ? UINT64_MAX : now), now, false);
    // Until the organ is complete its pipes have no order by loudness.
    changes = backlog.admit(
        changes, atOnce || !instrument.complete() ? SIZE_MAX : load.changesLeft(pool.effort()), now);
    work(atOnce ? changes : spreader.admit(changes, now), now, alignment == Alignment::best);
    if (!joined.empty())
        turnJoined();
}

void Pipework::work(std::span<const PipeChange> changes, std::uint64_t now, bool turns) {
    turning = turns;
    load.noteChanges(changes.size());
    // Key-ups come first in a batch, so room is made once they have turned held pipes into tails.
    int room = 0;
    for (std::size_t index = 0; index < changes.size(); ++index) {
        prefetchForLifts(changes.subspan(index));
        prefetchForPresses(changes.subspan(index));
        const auto [pipe, velocity, unheard, again] = changes[index];
        if ((velocity > 0) != (states[pipe].velocity > 0))
            wind.bellows.noteSpeaking(pipe, velocity > 0);
        if (states[pipe].awaited || !instrument.speaks(pipe)) {
            states[pipe].velocity = velocity;
            states[pipe].awaited = velocity > 0;
            continue;
        }
        if (velocity == 0 || (again && instrument.organ.pipes[pipe].strikesOnClosing))
            lift(pipe, now, unheard);
        const bool wasDown = std::exchange(states[pipe].velocity, velocity) > 0;
        if (velocity > 0 && wasDown && (!again || states[pipe].held != nullptr)) {
            revoice(pipe);
        } else if (velocity > 0 && !instrument.organ.pipes[pipe].strikesOnClosing) {
            if (room == 0) {
                const auto opens = [](const PipeChange& change) { return change.velocity > 0; };
                room = pool.makeRoom(static_cast<int>(std::ranges::count_if(changes.subspan(index), opens)),
                                     random);
                room = room > 0 ? room : -1;
            }
            press(pipe, now, unheard, room);
        }
    }
}

void Pipework::retune(const Tuning& newTuning) {
    tuning = newTuning;
    feeder.stir();
    for (auto& state : states)
        state.speed = 0;
    for (Voice* voice : pool.sounding())
        if (voice->attack != nullptr &&
            (voice->standing != Voice::Standing::leaving || states[voice->pipe].held != nullptr))
            voice->tune(speedOf(voice->pipe), rateHz, *filters, quality);
}

void Pipework::followVoicing() {
    if (const auto revision = console.voicer.revision(); std::exchange(seenVoicing, revision) == revision)
        return;
    for (int pipe = 0; pipe < countOf(states); ++pipe)
        if (console.voicer.of(pipe) != states[pipe].voicing)
            revoice(pipe);
    retune(tuning);
}

void Pipework::followWind() {
    for (Voice* voice : pool.sounding())
        if (voice->attack != nullptr)
            breathe(*voice, voice->bus, wind.tickFrames);
}

void Pipework::followWaveTremulants(std::uint64_t now) {
    constexpr double assumedPauseMs = 1000, shortestFadeMs = 20;
    for (int pipe = 0; pipe < countOf(states); ++pipe) {
        Voice* held = states[pipe].held;
        if (held == nullptr)
            continue;
        const Pipe& described = instrument.organ.pipes[pipe];
        const bool on = wind.waveTremulantOn(described.windchest);
        const int from = states[pipe].attack;
        if (described.attacks[from].tremulous != (on ? Tremulous::no : Tremulous::yes))
            continue;
        const PipeSound& sound = instrument.sounds[pipe];
        Random& lot = lotFor(pipe, now);
        const int to = chooseAttack(described, states[pipe].velocity, assumedPauseMs, on,
                                    wind.position(described.attackChooser), lot);
        if (to == none || bank.attacks[sound.attacks[to]].loops.empty())
            continue;
        // The join's gain is left out: it would stay for as long as the key does, over the builder's level.
        const Join join = chooseJoin(bank.handovers[sound.toAttack(from, to)], *held, alignment);
        const double frame =
            static_cast<double>(bank.attacks[sound.attacks[to]].sustainStart()) + join.offsetFrames;
        const double frames = std::max(join.fadeFrames / toFrames(held->step),
                                       std::max<double>(described.fadeOutMs, shortestFadeMs) * rateHz / 1000);
        if (Voice* next = newAttack(pipe, to, frame, lot))
            crossfade(*held, next, frames, join.correlation);
    }
}

void Pipework::dampTails(std::uint32_t divisions) {
    constexpr double seconds = 0.03;
    for (Voice* voice : pool.sounding())
        if (voice->standing != Voice::Standing::held && (divisions >> mixer.divisionOf(voice->bus) & 1) != 0)
            crossfade(*voice, nullptr, seconds * rateHz, 1);
}

void Pipework::fadeAll(double seconds) {
    for (Voice* voice : pool.sounding()) {
        states[voice->pipe].held = nullptr;
        states[voice->pipe].attack = none;
        crossfade(*voice, nullptr, seconds * rateHz, 1);
    }
}

} // namespace pallet
