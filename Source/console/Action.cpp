#include "console/Action.h"

#include "base/Numbers.h"

#include <bit>

namespace pallet {

namespace {

int playableKey(const Manual& manual, int note) {
    const int key = note - manual.firstNote;
    const bool playable =
        note >= manual.firstPlayableNote && note < manual.firstPlayableNote + manual.playableKeys;
    return playable && key >= 0 && key < manual.keys ? key : none;
}

/// The stop by which a rank is best heard alone: the first that has nothing else, or failing that any.
const Stop* stopOfRank(const Organ& organ, int rank) {
    const Stop* found = nullptr;
    for (const Stop& stop : organ.stops) {
        const auto reaches = std::ranges::count(stop.ranks, rank, &Stop::Reach::rank);
        if (!stop.effect && reaches > 0 && reaches == std::ssize(stop.ranks))
            return &stop;
        found = found == nullptr && !stop.effect && reaches > 0 ? &stop : found;
    }
    return found;
}

} // namespace

int keyPlayedBy(const Manual& manual, int note, int transpose) {
    const int shifted = note + transpose;
    return shifted >= 0 && shifted < midiNotes ? playableKey(manual, manual.noteMap[shifted]) : none;
}

int keyTransferredTo(const Manual& manual, int note, int transpose) {
    if (manual.playableKeys > 0)
        return keyPlayedBy(manual, note, transpose);
    const int key = note + transpose - manual.firstNote;
    return key >= 0 && key < manual.keys ? key : none;
}

Action::Action(Console& shared)
    : console(shared), organ(shared.organ), couplers(organ), played(organ.manuals.size()),
      soundingKeys(organ.manuals.size()), keys(organ.manuals.size()), wanted(organ.pipes.size()),
      speaking(organ.pipes.size()), thumps(organ.pipes.size()), struck(organ.pipes.size()) {
    for (const Stop& stop : organ.stops)
        if (stop.thump)
            thumps[organ.ranks[stop.ranks.front().rank].pipes[stop.ranks.front().firstPipe]] = true;
    const auto closes = [&](int pipe) { return pipe != none && organ.pipes[pipe].strikesOnClosing; };
    for (const Stop& stop : organ.stops)
        if (!stop.effect && std::ranges::any_of(stop.ranks, [&](const Stop::Reach& reach) {
                return std::ranges::any_of(organ.ranks[reach.rank].pipes, closes);
            }))
            closingStops.push_back(&stop);
    for (auto& list : soundingKeys)
        list.reserve(Manual::mostKeys);
    wantedPipes.reserve(organ.pipes.size());
    speakingPipes.reserve(organ.pipes.size());
    delayed.reserve(mostChanges(organ) - organ.pipes.size());
    due.reserve(mostChanges(organ));
    taken.reserve(due.capacity());
}

std::size_t Action::mostChanges(const Organ& organ) {
    const bool anyDelay =
        std::ranges::any_of(organ.pipes, [](const Pipe& pipe) { return pipe.trackerDelayMs > 0; });
    return organ.pipes.size() + (anyDelay ? organ.pipes.size() + 16384 : 0);
}

void Action::readKeyboards(const HeldNotes& notes, int transpose, const ControlStates& states) {
    std::ranges::fill(played, KeyVelocities{});
    const auto press = [&](int manual, int key, std::uint8_t velocity) {
        if (key != none)
            played[manual][key] = std::max(played[manual][key], velocity);
    };
    for (int index = 0; index < countOf(played); ++index) {
        const int division =
            divisionPlayedBy(organ, index, [&](int control) { return states[control] != 0; });
        const Manual& own = organ.manuals[index];
        const auto keyOf = division == index ? keyPlayedBy : keyTransferredTo;
        std::array<std::uint8_t, midiNotes> merged = notes[midiChannels + index];
        for (unsigned channels = console.midi.channelsOf(index); channels != 0; channels &= channels - 1)
            std::ranges::transform(merged, notes[std::countr_zero(channels)], merged.begin(),
                                   [](std::uint8_t a, std::uint8_t b) { return std::max(a, b); });
        for (int note = 0; note < midiNotes; ++note) {
            if (merged[note] > 0)
                press(division, keyOf(organ.manuals[division], note, transpose), merged[note]);
            if (const auto touched = console.screenKeys[index][note].load(std::memory_order_relaxed);
                touched > 0)
                press(index, own.playableKeys > 0 ? playableKey(own, note) : keyTransferredTo(own, note, 0),
                      touched);
        }
    }
}

void Action::holdKeyOf(int pipe) {
    const int rank = organ.pipes[pipe].rank;
    const Stop* stop = stopOfRank(organ, rank);
    if (stop == nullptr)
        return;
    const auto& pipes = organ.ranks[rank].pipes;
    const auto place = static_cast<int>(std::ranges::find(pipes, pipe) - pipes.begin());
    for (const auto& reach : stop->ranks)
        if (const int step = place - reach.firstPipe, key = reach.firstKey + step;
            reach.rank == rank && step >= 0 && step < reach.count && key >= 0 &&
            key < organ.manuals[stop->manual].keys)
            played[stop->manual][key] = 127;
}

void Action::listSoundingKeys(std::uint64_t now) {
    using Light = Console::KeyLight;
    keySounds = false;
    for (int manual = 0; manual < countOf(played); ++manual) {
        soundingKeys[manual].clear();
        for (int key = 0; key < organ.manuals[manual].keys; ++key) {
            const bool sounds = couplers.sounding(manual)[key] > 0;
            if (sounds)
                soundingKeys[manual].push_back(key);
            keySounds |= sounds;
            SoundingKey& own = keys[manual][key];
            const bool held = played[manual][key] > 0;
            own = {own.sounds ? own.since : now,
                   sounds,
                   sounds && !own.sounds,
                   held,
                   held && !own.isHeld,
                   false,
                   (own.sounds && !sounds) || (own.isHeld && !held)};
            const auto light = sounds ? Light::coupled : Light::up;
            console.keyLights[manual][key].store(held ? Light::held : light, std::memory_order_relaxed);
        }
    }
}

void Action::strikeThroughCouplers(const ControlStates& states) {
    for (const Coupler& coupler : organ.couplers) {
        if (!coupler.strikesAgain || states[coupler.control] == 0)
            continue;
        const Manual &source = organ.manuals[coupler.source], &target = organ.manuals[coupler.destination];
        for (int note = coupler.firstNote; note < coupler.firstNote + coupler.notes; ++note)
            if (const int from = note - source.firstNote, to = note + coupler.shift - target.firstNote;
                from >= 0 && from < source.keys && to >= 0 && to < target.keys) {
                const SoundingKey& own = keys[coupler.source][from];
                keys[coupler.destination][to].isStruckAgain |= own.isNew || own.isNewlyHeld;
                keys[coupler.destination][to].isLiftedAgain |= own.isLifted;
            }
    }
}

/// A trap that is struck as its pallet closes is also struck by each key that leaves it to others.
void Action::strikeOnLifting(const Stop& stop) {
    for (const auto& reach : stop.ranks) {
        const auto& pipes = organ.ranks[reach.rank].pipes;
        const int last = std::min({reach.firstKey + reach.count, organ.manuals[stop.manual].keys,
                                   reach.firstKey + countOf(pipes) - reach.firstPipe});
        for (int key = std::max(0, reach.firstKey); key < last; ++key)
            if (const SoundingKey& own = keys[stop.manual][key];
                own.isLiftedAgain || (reach.strikesAgain && own.isLifted))
                if (const int pipe = pipes[reach.firstPipe + key - reach.firstKey];
                    pipe != none && wanted[pipe] > 0 && organ.pipes[pipe].strikesOnClosing)
                    struck[pipe] = true;
    }
}

void Action::want(int pipe, std::uint8_t velocity) {
    if (pipe == none)
        return;
    if (wanted[pipe] == 0)
        wantedPipes.push_back(pipe);
    wanted[pipe] = std::max(wanted[pipe], velocity);
}

bool Action::isOnTheBeat(const Beat& beat, int manual, int key, std::uint64_t now, double rateHz) {
    const auto place = static_cast<float>(std::clamp(organ.manuals[manual].firstNote + key - 36, 0, 60)) / 60;
    const bool repeats = beat.kind == Beat::Kind::repeated; // for half of each period
    const auto frames = static_cast<std::uint64_t>(
        std::max(1.0, std::lerp(beat.lowMs, beat.highMs, place) * rateHz / (repeats ? 2000 : 1000)));
    const std::uint64_t since = keys[manual][key].since, passed = (now - since) / frames;
    if (repeats || passed == 0)
        beatDue = std::min(beatDue, since + (passed + 1) * frames);
    return repeats ? passed % 2 == 0 : passed == 0;
}

void Action::wantPipesOf(const Stop& stop, int onlyRank, std::uint64_t now, double rateHz) {
    for (const auto& reach : stop.ranks) {
        if (onlyRank != none && reach.rank != onlyRank)
            continue;
        const auto& pipes = organ.ranks[reach.rank].pipes;
        if (stop.effect) {
            want(pipes[reach.firstPipe], 127);
            continue;
        }
        for (const int key : soundingKeys[stop.manual]) {
            const int step = key - reach.firstKey;
            if (step < 0 || step >= reach.count || reach.firstPipe + step >= countOf(pipes) ||
                (reach.beat.kind != Beat::Kind::sustained &&
                 !isOnTheBeat(reach.beat, stop.manual, key, now, rateHz)))
                continue;
            const int pipe = pipes[reach.firstPipe + step];
            want(pipe, couplers.sounding(stop.manual)[key]);
            if (const SoundingKey& own = keys[stop.manual][key];
                pipe != none && (own.isStruckAgain || (reach.strikesAgain && own.isNew)) &&
                !organ.pipes[pipe].strikesOnClosing)
                struck[pipe] = true;
        }
    }
}

void Action::sendEarliest() {
    std::pop_heap(delayed.begin(), delayed.end());
    due.push_back(delayed.back().change);
    delayed.pop_back();
}

void Action::send(PipeChange change, std::uint64_t now, double rateHz) {
    const int delayMs = delayed.capacity() > 0 ? organ.pipes[change.pipe].trackerDelayMs : 0;
    if (delayMs <= 0) {
        due.push_back(change);
        return;
    }
    if (delayed.size() == delayed.capacity())
        sendEarliest(); // early, but in order and not lost
    delayed.push_back(
        {now + static_cast<std::uint64_t>(std::llround(delayMs * rateHz / 1000)), ++sent, change});
    std::push_heap(delayed.begin(), delayed.end());
}

void Action::update(const HeldNotes& notes, int transpose, const ControlStates& states, std::uint64_t now,
                    double rateHz) {
    const int heldPipe = console.audition.heldPipe, soloRank = console.audition.soloRank;
    readKeyboards(notes, transpose, states);
    if (heldPipe != none)
        holdKeyOf(heldPipe);
    couplers.couple(played, states, static_cast<double>(now) / rateHz);
    listSoundingKeys(now);
    strikeThroughCouplers(states);
    beatDue = UINT64_MAX;
    const Stop* soloStop = soloRank != none ? stopOfRank(organ, soloRank) : nullptr;
    for (const Stop& stop : organ.stops)
        if (soloRank != none ? &stop == soloStop : states[stop.control] != 0)
            wantPipesOf(stop, soloRank, now, rateHz);
    for (const Stop* stop : closingStops)
        if (states[stop->control] != 0)
            strikeOnLifting(*stop);
    want(heldPipe, 127);

    const std::uint32_t openings = console.registration.timesOpened();
    const bool opening = std::exchange(seenOpenings, openings) != openings;
    for (const int pipe : speakingPipes)
        if (wanted[pipe] == 0)
            send({pipe, speaking[pipe] = 0, opening && thumps[pipe]}, now, rateHz);
    for (const int pipe : wantedPipes) {
        const bool again = struck[pipe];
        struck[pipe] = false;
        if (const auto velocity = std::exchange(wanted[pipe], 0); velocity != speaking[pipe] || again)
            send({pipe, speaking[pipe] = velocity, opening && thumps[pipe], again}, now, rateHz);
    }
    std::swap(speakingPipes, wantedPipes);
    wantedPipes.clear();
}

std::span<const PipeChange> Action::takeDue(std::uint64_t now) {
    while (!delayed.empty() && delayed.front().due <= now)
        sendEarliest();
    std::swap(due, taken);
    due.clear();
    return taken;
}

} // namespace pallet
