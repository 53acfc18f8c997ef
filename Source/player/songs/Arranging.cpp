#include "player/songs/Arranging.h"

#include "recording/HauptwerkRecording.h"
#include "recording/Recordings.h"
#include "song/NoteOverlaps.h"

namespace pallet {
namespace {

bool isKeyMove(MidiMessage message) {
    return message.status == MidiMessage::recorded && message.number == MidiMessage::keyMove;
}

/// `none` for what works a stop, a piston or a shoe that has been learnt.
int laneOf(MidiMessage message, const Console& console) {
    message.device = MidiMessage::fromSong;
    return isKeyMove(message) ? midiChannels + static_cast<int>(message.code / midiNotes)
           : goesWithKeys(message) && !console.midi.isBound(message) ? message.channel()
                                                                     : none;
}

std::string divisionsPlayedBy(const SongPart& part, const Console& console) {
    std::uint32_t manuals = part.lane >= midiChannels ? console.midi.manualsOf(part.lane) : 0;
    MidiMap::Routes room;
    for (const int note : {part.lowestNote, part.highestNote})
        for (const auto& route :
             console.midi.route(MidiMessage::make(MidiMessage::noteOn, part.lane, note, 64), room))
            manuals |= part.lane < midiChannels ? console.midi.manualsOf(route.lane) : 0;
    std::string names;
    for (int manual = 0; manual < countOf(console.organ.manuals); ++manual)
        if ((manuals >> manual & 1) != 0)
            names += (names.empty() ? "" : " and ") + console.organ.manuals[manual].name;
    return names;
}

MidiMessage movedTo(int manual, MidiMessage message, const Console& console) {
    if (manual == none)
        return {};
    const auto keyMove = [&](int note, int velocity) {
        return MidiMessage::move(MidiMessage::keyMove, manual * midiNotes + note, velocity);
    };
    if (isKeyMove(message))
        return keyMove(static_cast<int>(message.code % midiNotes), message.value);
    // By a channel of its own if it has one, since only that way passes the transposer and moves its shoe.
    if (const auto way = wayInto(console, manual);
        way && console.midi.manualsOf(way->channel) == 1U << manual)
        return sentBy(way, message);
    return message.isNote() ? keyMove(message.number, message.velocity()) : MidiMessage();
}

/// Where two recorded manuals now share one, a key stays down for as long as either holds it.
void mergeKeyMoves(std::vector<Song::Event>& events) {
    std::map<std::uint32_t, int> holders;
    for (auto& [seconds, message] : events)
        if (isKeyMove(message)) {
            int& count = holders[message.code];
            count = std::max(count + (message.value > 0 ? 1 : -1), 0);
            message.status = message.value == 0 && count > 0 ? 0 : message.status;
        }
}

} // namespace

Song fittedTo(const Console& console, Song song) {
    song = replayedOn(console.organ, std::move(song));
    fitHauptwerkChannels(console, song);
    return song;
}

std::vector<SongPart> partsOf(const Song& song, const Console& console) {
    std::map<int, SongPart> byLane;
    for (const auto& [seconds, message] : song.events) {
        const bool strikes = isKeyMove(message) ? message.value > 0 : message.velocity() > 0;
        if (const int lane = strikes ? laneOf(message, console) : none; lane != none) {
            const int note = isKeyMove(message) ? static_cast<int>(message.code % midiNotes) : message.number;
            SongPart& part = byLane.try_emplace(lane, SongPart{lane}).first->second;
            ++part.notes;
            part.lowestNote = std::min(part.lowestNote, note);
            part.highestNote = std::max(part.highestNote, note);
        }
    }
    std::vector<SongPart> parts;
    for (auto& [lane, part] : byLane) {
        part.usualDivision = divisionsPlayedBy(part, console);
        part.title =
            lane < midiChannels ? "Channel " + std::to_string(lane + 1) : "Recorded on " + part.usualDivision;
        parts.push_back(part);
    }
    return parts;
}

Score arrange(Song song, std::span<const SongPart> parts, const Console& console) {
    if (std::ranges::any_of(parts, [](const SongPart& part) { return part.manual.has_value(); })) {
        std::set<std::uint32_t> down; // a recording repeats a key whose velocity changes
        for (auto& [seconds, message] : song.events) {
            const auto part = std::ranges::find(parts, laneOf(message, console), &SongPart::lane);
            if (isKeyMove(message) &&
                !(message.value > 0 ? down.insert(message.code).second : down.erase(message.code) > 0))
                message = {};
            else if (part != parts.end() && part->manual)
                message = movedTo(*part->manual, message, console);
        }
        mergeKeyMoves(song.events);
        std::erase_if(song.events, [](const Song::Event& event) { return event.message.status == 0; });
        song.events = resolveOverlaps(song.events, {{}, ""});
    }
    Score score{std::move(song)};
    for (const auto& [seconds, message] : score.song.events)
        score.movesKeys.push_back(laneOf(message, console) != none && !message.is(MidiMessage::expression));
    return score;
}

} // namespace pallet
