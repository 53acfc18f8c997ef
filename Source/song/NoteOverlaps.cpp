#include "song/NoteOverlaps.h"

#include "organ/Organ.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace pallet {
namespace {

using Moment = std::span<const Song::Event>;
constexpr std::uint32_t never = UINT32_MAX;
constexpr std::size_t keyCount = std::size_t{midiChannels} * midiNotes;

std::size_t keyOf(MidiMessage message) {
    return std::size_t{midiNotes} * message.channel() + message.number;
}

bool isKeyUp(MidiMessage message) {
    return message.isNote() && message.velocity() == 0;
}

/// Events within a microsecond are one moment, whatever their order.
std::vector<Moment> momentsOf(Moment events, const CancelCheck& checkCancel) {
    std::vector<Moment> moments;
    for (auto first = events.begin(); first != events.end(); checkCancel()) {
        const auto end = std::find_if(first, events.end(), [&](const Song::Event& event) {
            return event.seconds - first->seconds > 1e-6;
        });
        moments.emplace_back(first, end);
        first = end;
    }
    return moments;
}

/// Times are the numbers of moments.
struct Note {
    MidiMessage down;
    bool cutAtOnce = false; ///< all notes off follows it within its moment
    std::uint32_t start, ownEnd = never, nextKeyUp = never, cut = never;

    [[nodiscard]] std::uint32_t end() const {
        const std::uint32_t found = std::min(ownEnd != never ? ownEnd : nextKeyUp, cut);
        return found == never && cutAtOnce ? start : found;
    }
};

/// Pairs each key-up with the latest note of its key, so that one which was never lifted is the one left
/// over.
class NoteFinder {
public:
    void take(Moment events, std::uint32_t now, const CancelCheck& checkCancel) {
        std::vector<bool> used(events.size());
        for (std::size_t index = 0; index < events.size(); ++index, checkCancel()) {
            const MidiMessage message = events[index].message;
            if (isKeyUp(message)) {
                used[index] = endLatest(keyOf(message), now);
                stamp(awaitingKeyUp[keyOf(message)], &Note::nextKeyUp, now);
                if (!used[index])
                    strayAt[keyOf(message)] = now;
            } else if (message.liftsAllKeys()) {
                stamp(uncut[message.channel()], &Note::cut, now);
            }
        }
        const std::size_t first = notes.size();
        std::array<std::size_t, midiChannels> notesAtCut{};
        for (std::size_t index = 0; index < events.size(); ++index, checkCancel()) {
            const MidiMessage message = events[index].message;
            if (message.velocity() > 0)
                begin(message, now);
            else if (isKeyUp(message) && !used[index])
                endLatest(keyOf(message), now);
            else if (message.liftsAllKeys())
                notesAtCut[message.channel()] = notes.size();
        }
        for (std::size_t note = first; note < notes.size(); ++note)
            notes[note].cutAtOnce = note < notesAtCut[notes[note].down.channel()];
    }

    std::vector<Note> notes; ///< by their starts

private:
    using List = std::vector<std::uint32_t>;

    void begin(MidiMessage down, std::uint32_t now) {
        const std::size_t key = keyOf(down);
        const auto index = static_cast<std::uint32_t>(notes.size());
        notes.push_back({.down = down, .start = now});
        open[key].push_back(index);
        uncut[down.channel()].push_back(index);
        if (strayAt[key] == now) // a note of no length may be written backwards
            notes.back().nextKeyUp = now;
        else
            awaitingKeyUp[key].push_back(index);
    }

    bool endLatest(std::size_t key, std::uint32_t now) {
        if (open[key].empty())
            return false;
        notes[open[key].back()].ownEnd = now;
        open[key].pop_back();
        return true;
    }

    void stamp(List& waiting, std::uint32_t Note::*field, std::uint32_t now) {
        for (const auto note : waiting)
            notes[note].*field = now;
        waiting.clear();
    }

    std::vector<List> open{keyCount}, awaitingKeyUp{keyCount}, uncut{midiChannels};
    List strayAt = List(keyCount, never);
};

class Performer {
public:
    Performer(const std::vector<Note>& found, std::size_t moments, const CancelCheck& interrupt)
        : notes(found), checkCancel(interrupt), firstEnding(moments, never), nextEnding(notes.size(), never) {
        for (std::size_t note = notes.size(); note-- > 0; checkCancel())
            if (const std::uint32_t end = notes[note].end(); end != never && end != notes[note].start)
                nextEnding[note] = std::exchange(firstEnding[end], static_cast<std::uint32_t>(note));
    }

    void play(Moment events, std::uint32_t now) {
        seconds = events.front().seconds;
        for (std::uint32_t note = firstEnding[now]; note != never; note = nextEnding[note], checkCancel())
            if (--holders[keyOf(notes[note].down)] == 0)
                lift(notes[note].down);
        workControllers(events);
        pressKeys(now);
    }

    std::vector<Song::Event> played;

private:
    void send(MidiMessage message) { played.push_back({seconds, message}); }
    void lift(MidiMessage down) {
        send(MidiMessage::make(MidiMessage::noteOff, down.channel(), down.number));
    }

    /// What lifts keys takes the action long, so each channel has it once a moment.
    void workControllers(Moment events) {
        unsigned cut = 0, silenced = 0, pedalRose = 0, pedalDown = 0;
        for (const auto& [at, message] : events) {
            checkCancel();
            const unsigned bit = 1U << message.channel();
            if (message.liftsAllKeys()) {
                (message.is(MidiMessage::allSoundOff) ? silenced : cut) |= bit;
            } else if (message.is(MidiMessage::sustain) && message.value >= 64) {
                pedalDown |= bit;
            } else if (message.is(MidiMessage::sustain) || message.is(MidiMessage::resetControllers)) {
                pedalRose |= bit;
                pedalDown &= ~bit;
            } else if (!message.isNote()) {
                shaded |= message.is(MidiMessage::expression) ? bit : 0;
                send(message);
            }
            if (message.is(MidiMessage::resetControllers) &&
                (std::exchange(shaded, shaded & ~bit) & bit) != 0)
                send(MidiMessage::make(MidiMessage::controller, message.channel(), MidiMessage::expression,
                                       127));
        }
        for (auto [channels, number, value] : {std::tuple(cut, MidiMessage::allNotesOff, 0),
                                               {silenced, MidiMessage::allSoundOff, 0},
                                               {pedalRose, MidiMessage::sustain, 0},
                                               {pedalDown, MidiMessage::sustain, 127}})
            for (; channels != 0; channels &= channels - 1)
                send(MidiMessage::make(MidiMessage::controller, std::countr_zero(channels), number, value));
    }

    void pressKeys(std::uint32_t now) {
        pressed.clear();
        for (; next < notes.size() && notes[next].start == now; ++next, checkCancel()) {
            const MidiMessage down = notes[next].down;
            const std::size_t key = keyOf(down);
            if (holders[key] == 0 && hardest[key] == 0)
                pressed.push_back(down);
            if (holders[key] == 0 || hardest[key] > 0)
                hardest[key] = std::max(hardest[key], down.value);
            holders[key] += notes[next].end() != now ? 1 : 0;
        }
        for (const MidiMessage down : pressed)
            send({down.status, down.number, std::exchange(hardest[keyOf(down)], 0)});
        for (const MidiMessage down : pressed)
            if (holders[keyOf(down)] == 0)
                lift(down);
    }

    const std::vector<Note>& notes;
    const CancelCheck& checkCancel;
    std::vector<std::uint32_t> firstEnding, nextEnding; // a list of notes for each moment
    std::array<int, keyCount> holders{};
    std::array<std::uint8_t, keyCount> hardest{};
    std::vector<MidiMessage> pressed;
    std::size_t next = 0;
    unsigned shaded = 0; // the channels whose swell the song has moved
    double seconds = 0;
};

} // namespace

std::vector<Song::Event> resolveOverlaps(std::span<const Song::Event> events,
                                         const CancelCheck& checkCancel) {
    const auto moments = momentsOf(events, checkCancel);
    NoteFinder finder;
    for (std::uint32_t now = 0; now < moments.size(); ++now)
        finder.take(moments[now], now, checkCancel);
    Performer performer(finder.notes, moments.size(), checkCancel);
    for (std::uint32_t now = 0; now < moments.size(); ++now)
        performer.play(moments[now], now);
    return std::move(performer.played);
}

} // namespace pallet
