#pragma once

#include "base/Mailbox.h"
#include "console/HeldKeys.h"
#include "song/Song.h"

#include <algorithm>
#include <bitset>
#include <cmath>

namespace pallet {

/// Plays a MIDI file in real time. When it stops it lifts its own keys, and no one else's.
class SongPlayer {
public:
    /// Not for the audio thread.
    void play(Song song) {
        mailbox.collect();
        mailbox.offer(std::make_unique<Song>(std::move(song)));
    }
    void stop() { play({}); }
    [[nodiscard]] bool playing() const { return underWay || mailbox.waiting(); }
    [[nodiscard]] double seconds() const { return position; }

    /// Calls `send(frame, message)` for each message of the next block. Fit for the audio thread.
    template <class Send>
    void advance(std::size_t frames, double rateHz, Send send) {
        if (mailbox.waiting()) {
            liftKeys(0, send);
            underWay = false;
            mailbox.giveBack(current);
            if (!current) {
                underWay = true;
                current = mailbox.take();
                next = 0;
                position = 0;
            }
        }
        if (!underWay || frames == 0)
            return;
        const double start = position, end = position = start + static_cast<double>(frames) / rateHz;
        for (; next < current->events.size() && current->events[next].seconds < end; ++next) {
            const auto [at, message] = current->events[next];
            if (message.isNote())
                held[std::size_t{128} * message.channel() + message.number] = message.velocity() > 0;
            if (message.status == MidiMessage::recorded && message.number == MidiMessage::keyMove)
                replayed[message.code] = message.value > 0;
            if (message.is(MidiMessage::sustain))
                pedals[message.channel()] = message.value >= 64;
            send(std::min(frames - 1, static_cast<std::size_t>(std::lround((at - start) * rateHz))), message);
        }
        if (end > current->endSeconds) {
            liftKeys(frames - 1, send);
            underWay = false;
        }
    }

private:
    template <class Send>
    void liftKeys(std::size_t frame, Send send) {
        for (int key = 0; held.any() && key < 128 * midiChannels; ++key)
            if (held[key])
                send(frame, MidiMessage::make(MidiMessage::noteOff, key / 128, key % 128));
        for (int channel = 0; channel < midiChannels; ++channel)
            if (pedals[channel])
                send(frame, MidiMessage::make(MidiMessage::controller, channel, MidiMessage::sustain));
        for (int key = 0; replayed.any() && key < 128 * keyLanes; ++key)
            if (replayed[key])
                send(frame, MidiMessage::move(MidiMessage::keyMove, key, 0));
        replayed.reset();
        held.reset();
        pedals.reset();
    }

    Mailbox<Song> mailbox;
    std::unique_ptr<Song> current;
    std::size_t next = 0;
    std::bitset<std::size_t{128} * midiChannels> held;
    std::bitset<std::size_t{128} * keyLanes> replayed;
    std::bitset<midiChannels> pedals;
    std::atomic<double> position = 0;
    std::atomic<bool> underWay = false;
};

} // namespace pallet
