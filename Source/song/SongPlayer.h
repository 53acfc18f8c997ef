#pragma once

#include "base/Mailbox.h"
#include "console/HeldKeys.h"
#include "song/Song.h"

#include <algorithm>
#include <cmath>

namespace pallet {

/// A song as it is to be played on one console.
struct Score {
    Song song;
    std::vector<bool> movesKeys; ///< for each event: rather than a stop, a piston or a shoe
};

/// The keys and sustain pedals that a song's messages have left down. Fit for the audio thread.
class SongKeys {
public:
    void follow(MidiMessage message) {
        if (message.isNote())
            notes[message.channel()][message.number] = static_cast<std::uint8_t>(message.velocity());
        else if (message.status == MidiMessage::recorded)
            replayed[message.code / midiNotes][message.code % midiNotes] = message.value;
        else if (message.is(MidiMessage::sustain))
            pedals[message.channel()] = message.value >= 64;
        else if (message.liftsAllKeys())
            notes[message.channel()] = {};
    }

    /// Calls `send(message)` with what would put them down, or lift them.
    template <class Send>
    void tell(bool down, Send send) const {
        for (int lane = 0; lane < keyLanes; ++lane)
            for (int note = 0; note < midiNotes; ++note) {
                if (const int velocity = notes[lane][note]; velocity > 0)
                    send(MidiMessage::make(down ? MidiMessage::noteOn : MidiMessage::noteOff, lane, note,
                                           down ? velocity : 0));
                if (const int velocity = replayed[lane][note]; velocity > 0)
                    send(MidiMessage::move(MidiMessage::keyMove, lane * midiNotes + note,
                                           down ? velocity : 0));
            }
        for (int channel = 0; channel < midiChannels; ++channel)
            if (pedals[channel])
                send(MidiMessage::make(MidiMessage::controller, channel, MidiMessage::sustain,
                                       down ? 127 : 0));
    }

private:
    HeldNotes notes{}, replayed{};
    std::array<bool, midiChannels> pedals{};
};

/// Plays a song in real time, from any place in it. When it pauses it lifts its own keys, and no one else's.
/// One thread at a time cues it.
class SongPlayer {
public:
    /// Where to go on from.
    struct Cue {
        std::shared_ptr<const Score> score;
        double seconds = 0;
        std::vector<MidiMessage> registration; ///< sent at once, even while it is paused
        /// It goes on from about where it was, so a piston that has been pressed must not be pressed again.
        bool resumes = false;
    };

    /// These two are not for the audio thread. It stays paused if it was.
    void cue(Cue wanted) {
        if (taken != offered && wanted.resumes) { // from a cue that it replaces unheard
            wanted.registration = latest.registration;
            wanted.resumes = latest.resumes;
        }
        latest = wanted;
        auto next = std::make_unique<Place>(Place{std::move(wanted), offered + 1});
        const auto& events = next->score->song.events;
        for (; next->event < events.size() && events[next->event].seconds < next->seconds; ++next->event)
            if (next->score->movesKeys[next->event])
                next->keys.follow(events[next->event].message);
        cuedSeconds = next->seconds;
        ++offered;
        collect();
        mailbox.offer(std::move(next));
    }
    void collect() { mailbox.collect(); }

    /// These are for any thread. `runs` is only to be set after a cue.
    [[nodiscard]] double seconds() const { return taken == offered ? position : cuedSeconds; }
    [[nodiscard]] bool hasEnded() const { return ended == offered; }
    std::atomic<bool> runs = false;
    std::atomic<double> speed = 1;
    std::atomic<double> endSeconds = HUGE_VAL; ///< if that is before the song's own end

    /// Calls `send(frame, message)` for each message of the next block. Fit for the audio thread.
    template <class Send>
    void advance(std::size_t frames, double rateHz, Send send) {
        const bool running = runs; // first, or it could run on from the cue before
        if (!running || mailbox.waiting())
            moveKeys(false, 0, send);
        if (mailbox.waiting() && !takeCue(send))
            return;
        if (!running || !place || ended == place->ticket || frames == 0)
            return;
        moveKeys(true, 0, send);
        const Song& song = place->score->song;
        const double framesASecond = rateHz / speed, last = endSeconds, start = position;
        const double end = start + static_cast<double>(frames) / framesASecond;
        const auto frameOf = [&](double at) {
            return std::min(frames - 1,
                            static_cast<std::size_t>(std::lround(std::max(at - start, 0.0) * framesASecond)));
        };
        for (auto& next = place->event;
             next < song.events.size() && song.events[next].seconds < std::min(end, last); ++next) {
            const auto [at, message] = song.events[next];
            const bool movesKey = place->score->movesKeys[next];
            if (movesKey)
                place->keys.follow(message);
            if (movesKey || at >= playedUntil)
                send(frameOf(at), message);
        }
        position = std::min({end, last, song.endSeconds});
        if (position < end) {
            moveKeys(false, frameOf(position), send);
            ended = place->ticket;
        }
    }

private:
    struct Place : Cue {
        std::uint32_t ticket = 0;
        std::size_t event = 0;
        SongKeys keys;
    };

    template <class Send>
    bool takeCue(Send send) {
        mailbox.giveBack(place);
        if (place)
            return false;
        place = mailbox.take();
        playedUntil = place->resumes ? std::max(playedUntil, position.load()) : 0;
        position = place->seconds;
        taken = place->ticket;
        for (const MidiMessage message : place->registration)
            send(0, message);
        return true;
    }

    template <class Send>
    void moveKeys(bool down, std::size_t frame, Send send) {
        if (std::exchange(keysAreDown, down) != down)
            place->keys.tell(down, [&](MidiMessage message) { send(frame, message); });
    }

    Mailbox<Place> mailbox;
    std::atomic<std::uint32_t> offered = 0, taken = 0, ended = 0;
    std::atomic<double> position = 0, cuedSeconds = 0;
    Cue latest;
    // The audio thread's.
    std::unique_ptr<Place> place;
    bool keysAreDown = false;
    double playedUntil = 0;
};

} // namespace pallet
