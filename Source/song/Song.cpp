#include "song/Song.h"

#include "base/Bytes.h"
#include "base/Error.h"
#include "base/Files.h"
#include "base/Limits.h"
#include "base/Text.h"
#include "console/midi/Signals.h"
#include "resources/demoPiece.h"
#include "song/NoteOverlaps.h"
#include "song/TrackDamage.h"

#include <algorithm>
#include <optional>
#include <queue>

namespace pallet {
namespace {

struct TickEvent {
    std::uint64_t tick;
    MidiMessage message;             ///< of status 0 for the others:
    std::uint32_t quarterMicros = 0; ///< a tempo, or with 0 a track's end
};

/// The first track's name is the song's, unless a sequencer has put its own word there.
std::string titleIn(std::string_view name) {
    constexpr std::size_t mostBytes = 200;
    const std::string title(
        trim(printable(decodeText(name.substr(0, std::min(name.find('\0'), mostBytes))))));
    return mentions(title, {"track", "untitled", "conductor"}) || foldName(title) == "tempo" ? "" : title;
}

class TrackReader {
public:
    TrackReader(std::string_view body, const std::string& file, int trackNumber, Song& notes, Warnings& sink)
        : bytes(body), name(file), number(trackNumber), song(notes), slips(sink) {}

    void readInto(std::vector<TickEvent>& events, const CancelCheck& checkCancel) {
        const std::size_t padding = bytes.size() - (bytes.find_last_not_of('\0') + 1);
        std::uint64_t tick = 0;
        for (; !bytes.empty(); checkCancel()) {
            const std::string_view rest = bytes;
            if (rest.size() <= padding) {
                if (constexpr std::size_t endBytes = 4; rest.size() > endBytes)
                    fail("ends in zeros where it should have events");
                slip("ends in zeros, which are skipped");
                break;
            }
            try {
                const std::uint64_t next = tick + variableLength();
                if (bytes.size() > 1 && bigEndian(bytes, 0, 2) >> 4 == 0xff0)
                    lastText = {bytes, events.size(), next, keysDown > 0 || hadSlip};
                const bool goesOn = readEvent(next, events);
                tick = next;
                if (!goesOn)
                    break;
            } catch (const Error& fault) {
                if (lastText && !lastText->isInDoubt && isOnlyText(lastText->rest)) {
                    events.resize(lastText->eventsBefore); // those since were its letters
                    tick = std::min(tick, lastText->tick);
                } else if (hasNotes || hadSlip || !hadLongEvent || mayHoldMusic(rest)) {
                    throw;
                }
                slips.add(std::string(fault.what()) + "; the rest of it has no notes, and is skipped");
                break;
            }
        }
        if (!exclusive.empty())
            noteBroken();
        events.push_back({tick, {}});
    }

    /// After reading: whether it has shown itself to be words alone, so that its lost end had no notes.
    [[nodiscard]] bool isLyrics() const { return !hadMusic && lastText && lastText->tick > 0; }

private:
    static constexpr std::uint8_t meta = 0xff, trackName = 0x03, tempo = 0x51, endOfTrack = 0x2f;

    /// False at the end of the track.
    bool readEvent(std::uint64_t tick, std::vector<TickEvent>& events) {
        const std::uint8_t first = byte();
        hadLongEvent |= first == meta || first == 0xf0;
        hadMusic |= first != meta;
        if (first == meta) {
            const std::uint8_t kind = byte();
            if (kind == endOfTrack)
                return false;
            hadMusic |= kind == tempo;
            const auto body = take(variableLength());
            if (kind == trackName && number == 1 && tick == 0 && song.title.empty())
                song.title = titleIn(body);
            if (kind == tempo && body.size() >= 3 && bigEndian(body, 0, 3) > 0)
                events.push_back({tick, {}, static_cast<std::uint32_t>(bigEndian(body, 0, 3))});
        } else if (first == 0xf0 || first == 0xf7) {
            readExclusive(first, [&](MidiMessage message) { events.push_back({tick, message}); });
        } else if (first > 0xf0) {
            skipSystemMessage(first);
        } else {
            // Many writers carry the running status across meta events, though the standard ends it there.
            runningStatus = first >= 0x80 ? first : runningStatus;
            if (runningStatus == 0)
                fail("has data before any status byte");
            events.push_back({tick, channelMessage(runningStatus, first >= 0x80 ? byte() : first)});
        }
        return true;
    }

    void slip(const std::string& what) { slips.add(name + ": track " + std::to_string(number) + " " + what); }

    [[noreturn]] void fail(const std::string& cause) const {
        throw Error(name, "track " + std::to_string(number) + " " + cause);
    }

    std::string_view take(std::size_t count) {
        if (count > bytes.size())
            fail("ends in the middle of an event");
        const auto taken = bytes.substr(0, count);
        bytes.remove_prefix(count);
        return taken;
    }

    std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }

    std::uint32_t variableLength() {
        std::uint32_t value = 0;
        for (int count = 0; count < 4; ++count) {
            const std::uint8_t part = byte();
            value = value << 7 | (part & 127U);
            if (part < 128)
                return value;
        }
        fail("has a time or a length of more than four bytes");
    }

    void noteBroken() {
        if (song.warnings.empty())
            song.warnings.push_back(name + ": track " + std::to_string(number) +
                                    " has a SysEx that is cut off or damaged; skipped");
        exclusive.clear();
    }

    /// A file may hold one in several packets.
    template <class Use>
    void readExclusive(std::uint8_t status, Use use) {
        const auto packet = take(variableLength());
        if (status == 0xf0 && !exclusive.empty())
            noteBroken();
        if (status == 0xf0)
            exclusive.push_back(status);
        if (exclusive.empty())
            return;
        exclusive.insert(exclusive.end(), packet.begin(), packet.end());
        if (exclusive.back() != 0xf7)
            return;
        if (!readSysEx(exclusive, use)) {
            noteBroken();
        } else if (exclusive.size() > 5 && exclusive[1] == 0x7d && exclusive[2] == 'G' &&
                   exclusive[3] == 'O') {
            use({MidiMessage::assignment, 0, 0, 0, static_cast<std::uint32_t>(song.assignments.size())});
            song.assignments.emplace_back(exclusive.begin() + 4, exclusive.end() - 1);
        } else if (constexpr std::array<std::uint8_t, 5> reset{0xf0, 0x7d, 0x39, 0x72, 0x1c};
                   exclusive.size() > reset.size()) {
            song.fromHauptwerk |= std::equal(reset.begin(), reset.end(), exclusive.begin());
        }
        exclusive.clear();
    }

    /// Recorders sometimes leave clock and position messages in a track.
    void skipSystemMessage(std::uint8_t status) {
        if (status <= 0xf3)
            take(status == 0xf2 ? 2 : 1);
    }

    /// Whether this byte, with what follows it, is a note that has come early because data is missing.
    static bool opensANote(std::uint8_t status, int key, int velocity) {
        constexpr int lowestKey = 12; // under it, the byte is likelier a short time
        return MidiMessage{status}.isNote() && key >= lowestKey && key <= 127 && velocity <= 127;
    }

    [[nodiscard]] int peek(std::size_t ahead) const {
        return ahead < bytes.size() ? static_cast<std::uint8_t>(bytes[ahead]) : meta;
    }

    MidiMessage channelMessage(std::uint8_t status, std::uint8_t firstData) {
        const bool oneByte = status >= 0xc0 && status < 0xe0;
        const bool numberIsANote = opensANote(firstData, peek(0), peek(1));
        const MidiMessage message{status, firstData, oneByte ? std::uint8_t{0} : byte()};
        if (message.isNote()) {
            hasNotes = true;
            keysDown = std::max(0, keysDown + (message.velocity() > 0 ? 1 : -1));
        }
        if (message.number <= 127 && message.value <= 127)
            return message;
        const bool runsOn = message.type() == MidiMessage::controller && peek(1) == firstData;
        hadSlip = true;
        if (numberIsANote || (opensANote(message.value, peek(0), peek(1)) && !runsOn) ||
            message.type() == MidiMessage::noteOn || (message.isNote() && firstData > 127))
            fail("has a status byte in the middle of a message");
        slip(firstData > 127 ? "has a controller or a program past 127; skipped"
                             : "has a value past 127; taken as 127");
        return firstData > 127 ? MidiMessage() : MidiMessage{status, firstData, 127};
    }

    struct Text {
        std::string_view rest; ///< of the track, from its status byte
        std::size_t eventsBefore;
        std::uint64_t tick;
        bool isInDoubt; ///< a key's note-off is still to come, or the reading may be out of step
    };

    std::string_view bytes;
    const std::string& name;
    int number;
    Song& song;
    Warnings& slips;
    std::vector<std::uint8_t> exclusive; // so far
    std::uint8_t runningStatus = 0;
    std::optional<Text> lastText;
    int keysDown = 0;
    bool hasNotes = false, hadMusic = false, hadLongEvent = false, hadSlip = false;
};

std::string_view withoutWrapper(std::string_view bytes) {
    const bool wrapped = bytes.starts_with("RIFF") && bytes.size() > 12 && bytes.substr(8, 4) == "RMID";
    const std::size_t start =
        bytes.substr(0, wrapped ? bytes.size() : 132).find("MThd"); // or after a MacBinary header
    return start == std::string_view::npos ? std::string_view() : bytes.substr(start);
}

/// At one tick, in the order of the tracks. `starts` has where each begins, and then the end.
std::vector<TickEvent> merged(const std::vector<TickEvent>& events, const std::vector<std::size_t>& starts,
                              const CancelCheck& checkCancel) {
    using Cursor = std::tuple<std::uint64_t, std::size_t, std::size_t>; // its tick, its place and its end
    std::priority_queue<Cursor, std::vector<Cursor>, std::greater<>> tracks;
    for (std::size_t track = 0; track + 1 < starts.size(); ++track)
        tracks.emplace(events[starts[track]].tick, starts[track], starts[track + 1]);
    std::vector<TickEvent> all;
    all.reserve(events.size());
    while (!tracks.empty()) {
        auto [tick, at, end] = tracks.top();
        tracks.pop();
        for (; at < end && events[at].tick == tick; ++at, checkCancel())
            all.push_back(events[at]);
        if (at < end)
            tracks.emplace(events[at].tick, at, end);
    }
    return all;
}

std::vector<TickEvent> readTracks(std::string_view bytes, const std::string& name,
                                  const CancelCheck& checkCancel, Song& song) {
    const auto promised = static_cast<int>(bigEndian(bytes, 10, 2));
    std::vector<TickEvent> events;
    std::vector<std::size_t> starts{0};
    int tracks = 0;
    Warnings slips;
    while (bytes.size() >= 8) {
        const std::size_t length = bigEndian(bytes, 4, 4);
        const auto body = bytes.substr(8, length);
        if (bytes.starts_with("MTrk")) {
            ++tracks;
            const bool isCut = body.size() < length && !body.ends_with(std::string_view("\xff\x2f\0", 3));
            const std::string cutShort = "is cut short in track " + std::to_string(tracks);
            TrackReader reader(body, name, tracks, song, slips);
            try {
                reader.readInto(events, checkCancel);
            } catch (const Error&) {
                if (!isCut)
                    throw;
                throw Error(name, cutShort);
            }
            if (isCut && (tracks == 1 || !reader.isLyrics()))
                throw Error(name, cutShort);
            if (isCut)
                slips.add(std::string(name).append(": ").append(cutShort).append(", which has only words"));
            starts.push_back(events.size());
        }
        bytes.remove_prefix(8 + body.size());
    }
    if (tracks < std::max(promised, 1))
        throw Error(name, "is cut short: it has " + std::to_string(tracks) + " of its " +
                              std::to_string(std::max(promised, 1)) + " tracks");
    std::ranges::copy(slips.lines(), std::back_inserter(song.warnings));
    return merged(events, starts, checkCancel);
}

Song inSeconds(const std::vector<TickEvent>& events, unsigned division, const std::string& name, Song song) {
    const bool smpte = division >= 0x8000;
    const unsigned ticks = smpte ? division & 0xff : division;
    if (ticks == 0)
        throw Error(name, "has a time division of zero");
    const unsigned framesPerSecond = 256 - (division >> 8);
    double unitSeconds = !smpte ? 0.5 : framesPerSecond == 29 ? 1001.0 / 30000 : 1.0 / framesPerSecond;
    double tempoSeconds = 0;
    std::uint64_t tempoTick = 0;
    for (const auto& [tick, message, quarterMicros] : events) {
        song.endSeconds = tempoSeconds + static_cast<double>(tick - tempoTick) * unitSeconds / ticks;
        if (song.endSeconds > limits::songHours * 3600)
            throw Error(name, "is longer than the limit of " + std::to_string(limits::songHours) + " hours");
        if (message.isNote() || message.type() == MidiMessage::controller ||
            message.type() == MidiMessage::program || message.status >= MidiMessage::exclusive) {
            song.events.push_back({song.endSeconds, message});
        } else if (quarterMicros > 0 && !smpte) {
            tempoSeconds = song.endSeconds;
            tempoTick = tick;
            unitSeconds = quarterMicros / 1e6;
        }
    }
    return song;
}

} // namespace

Song readSong(std::string_view bytes, const std::string& name, const Progress& progress) {
    const CancelCheck checkCancel(progress, "Reading the song");
    bytes = withoutWrapper(bytes);
    if (bytes.size() < 14 || bigEndian(bytes, 4, 4) < 6)
        throw Error(name, "is not a MIDI file");
    if (const auto format = bigEndian(bytes, 8, 2); format > 1 && bigEndian(bytes, 10, 2) > 1)
        throw Error(name, "is of MIDI format " + std::to_string(format) +
                              ", whose tracks are separate pieces; save one as format 0 or 1");
    Song song;
    const auto events = readTracks(bytes, name, checkCancel, song);
    song = inSeconds(events, static_cast<unsigned>(bigEndian(bytes, 12, 2)), name, std::move(song));
    song.events = resolveOverlaps(song.events, checkCancel);
    if (song.fromHauptwerk)
        song.warnings.emplace_back(
            "the recording is Hauptwerk's, whose stops have no names; they are left alone");
    if (std::ranges::none_of(song.events,
                             [](const Song::Event& event) { return event.message.velocity() > 0; }))
        song.warnings.push_back(name + ": has no notes");
    return song;
}

Song openSong(const std::string& name, const Progress& progress) {
    std::error_code ignored;
    if (name == demoSongName && !is_regular_file(pathFromUtf8(name), ignored))
        return readSong(resources::demoPiece, name);
    return readSong(readFile(pathFromUtf8(name), limits::songBytes), name, progress);
}

} // namespace pallet
