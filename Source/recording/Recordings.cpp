#include "recording/Recordings.h"

#include "base/Sha1.h"
#include "base/Text.h"
#include "console/midi/Signals.h"
#include "recording/CouplingManuals.h"
#include "sets/grandorgue/Combinations.h"

#include <bitset>
#include <map>

namespace pallet {
namespace {

constexpr char clearing = 0, namingOrgan = 1, assigning = 0x10;

std::string organMark(const Organ& organ) {
    std::string mark(1, namingOrgan);
    const auto digest = sha1(organ.name);
    std::transform(digest.begin(), digest.begin() + 8, std::back_inserter(mark),
                   [](std::uint8_t byte) { return static_cast<char>(byte & 127); });
    return mark;
}

/// GrandOrgue's names for the parts, each with a move of it. An organ without a definition has Pallet's, with
/// a P.
std::map<std::string, MidiMessage> recordedParts(const Organ& organ) {
    std::map<std::string, MidiMessage> parts;
    const auto addEach = [&](const std::string& stem, std::size_t count, MidiMessage::Move what,
                             const auto& part) {
        for (int index = 0; index < static_cast<int>(count); ++index)
            parts[stem + std::to_string(index)] = MidiMessage::move(what, part(index), 0);
    };
    const auto control = MidiMessage::controlMove;
    addEach("E", organ.enclosures.size(), MidiMessage::swellMove, std::identity{});
    addEach(organ.lists.empty() ? "P" : "S",
            organ.lists.empty() ? countOf(organ.controls) - organ.addedControls : organ.switches, control,
            std::identity{});
    addEach("T", organ.tremulants.size(), control, [&](int n) { return organ.tremulants[n].control; });
    addEach("PD", organ.divisionalCouplers.size(), control,
            [&](int n) { return organ.divisionalCouplers[n].control; });
    for (int number = 0; number <= countOf(organ.manuals); ++number)
        if (const int manual = organ.manualIndex(number); manual != none) {
            const auto name = "M" + std::to_string(number);
            parts[name] = MidiMessage::move(MidiMessage::keyMove, manual * midiNotes, 0);
            for (const TheirCoupler& coupler : theirCouplers(organ, manual))
                parts[coupler.recordedName] = MidiMessage::move(control, coupler.control, 0);
            if (organ.lists.empty())
                continue;
            addEach(name + "S", organ.lists[manual].stops.size(), control,
                    [&](int n) { return organ.lists[manual].stops[n]; });
            addEach(name + "C", organ.lists[manual].couplers.size(), control,
                    [&](int n) { return organ.lists[manual].couplers[n]; });
        }
    return parts;
}

class Replayer {
public:
    explicit Replayer(const Organ& organ)
        : parts(recordedParts(organ)), mark(organMark(organ)), keys(countOf(organ.manuals)) {
        const int manuals = countOf(organ.manuals), first = manuals + (organ.manuals.back().pedal ? 0 : 1);
        for (int index = 0; index < CouplingManuals::count; ++index) {
            const std::string number = std::to_string(first + index);
            parts["M" + number] = MidiMessage::move(MidiMessage::keyMove, (manuals + index) * midiNotes, 0);
            for (const TheirCoupler& model : theirCouplers(organ, 0)) {
                const std::string destination = model.recordedName.substr(model.recordedName.find('M'));
                AddedCoupler& own = couplingCouplers[std::string("S").append(number).append(destination)];
                own = addedCouplerAt(organ, model.control);
                own.keyboard = manuals + index;
            }
        }
    }

    void assign(const std::string& bytes) {
        const int channel = bytes[0] - assigning;
        if (bytes[0] == clearing || bytes == mark) {
            keyboards = {};
            controls.clear();
            foreign = false;
        } else if (bytes[0] == namingOrgan) {
            foreign = true;
            warnings.add("the recording was made on another organ, so its stops are left alone");
        } else if (channel >= 0 && channel < midiChannels && bytes.size() > 3 && !foreign) {
            const auto name = bytes.substr(3);
            const auto part = parts.find(name);
            if (part != parts.end() && part->second.number == MidiMessage::keyMove)
                keyboards[channel] = part->second;
            else
                controls[{channel, bytes[1] << 7 | bytes[2]}] = {name, part != parts.end() ? part->second
                                                                                           : MidiMessage()};
        }
    }

    void play(double seconds, MidiMessage message) {
        const int channel = message.channel();
        const auto send = [&](int manual, int note, int velocity) {
            events.push_back(
                {seconds, MidiMessage::move(MidiMessage::keyMove, manual * midiNotes + note, velocity)});
        };
        const auto moveKey = [&](int note, int velocity) {
            down[channel][note] = velocity > 0;
            if (const auto& keyboard = keyboards[channel])
                keys.moveKey(static_cast<int>(keyboard->code / midiNotes), note, velocity, send);
            else
                warnings.add("the recording plays channel " + std::to_string(channel + 1) +
                             ", whose keyboard this organ lacks");
        };
        if (message.isNote())
            return moveKey(message.number, message.velocity());
        for (int note = 0; message.liftsAllKeys() && note < midiNotes; ++note)
            if (down[channel][note])
                moveKey(note, 0);
        reader.read(message, [&](Signal signal) {
            const auto found = controls.find({channel, signal.number});
            if (signal.sender != Sender::nrpn || found == controls.end())
                return;
            const auto& [name, move] = found->second;
            if (move.status != 0)
                events.push_back({seconds, {move.status, move.number, message.value, 0, move.code}});
            else if (couplingCouplers.contains(name))
                keys.draw(couplingCouplers.at(name), signal.value > 0, send);
            else if (signal.value > 0 && !name.starts_with("SM"))
                warnings.add("the recording draws \"" + printable(name) + "\", which this organ lacks");
        });
    }

    std::vector<Song::Event> events;
    Warnings warnings;

private:
    std::map<std::string, MidiMessage> parts;
    const std::string mark;
    CouplingManuals keys;
    std::map<std::string, AddedCoupler> couplingCouplers;
    std::array<std::optional<MidiMessage>, midiChannels> keyboards;
    std::array<std::bitset<midiNotes>, midiChannels> down;
    std::map<std::pair<int, int>, std::pair<std::string, MidiMessage>> controls;
    SignalReader reader;
    bool foreign = false;
};

class TrackWriter {
public:
    void put(std::initializer_list<int> values) {
        for (const int value : values)
            bytes += static_cast<char>(value);
    }
    void putLength(std::uint64_t value) {
        for (int shift = 21; shift >= 0; shift -= 7)
            if (value >> shift != 0 || shift == 0)
                put({static_cast<int>(value >> shift & 127) | (shift > 0 ? 128 : 0)});
    }
    void event(std::uint64_t tick, std::initializer_list<int> values) {
        constexpr std::uint64_t longestWait = (1 << 28) - 1;
        for (; tick - now > longestWait; now += longestWait)
            put({0xff, 0xff, 0xff, 0x7f, 0xff, 0x01, 0}); // an empty text, to wait on
        putLength(tick - std::exchange(now, tick));
        put(values);
    }
    void exclusive(const std::string& body) {
        event(now, {0xf0});
        putLength(body.size() + 4);
        bytes += "\x7dGO" + body + '\xf7';
    }

    std::string bytes;

private:
    std::uint64_t now = 0;
};

} // namespace

Song replayedOn(const Organ& organ, Song song) {
    if (song.assignments.empty())
        return song;
    Replayer replayer(organ);
    for (const auto& [seconds, message] : song.events)
        message.status == MidiMessage::assignment ? replayer.assign(song.assignments[message.code])
                                                  : replayer.play(seconds, message);
    song.events = std::move(replayer.events);
    song.assignments.clear();
    std::ranges::copy(replayer.warnings.lines(), std::back_inserter(song.warnings));
    return song;
}

std::string writeRecording(const Organ& organ, std::span<const MoveLog::Entry> entries, std::uint64_t frames,
                           int rateHz) {
    std::map<std::pair<int, int>, int> places; // a channel, or an NRPN, for each kind of move and its part
    std::vector<std::string> keyboards, controls;
    for (const auto& [name, move] : recordedParts(organ)) {
        const bool isKeyboard = move.number == MidiMessage::keyMove;
        auto& list = isKeyboard ? keyboards : controls;
        const int place = countOf(list), number = isKeyboard ? 0 : place;
        if ((!isKeyboard || place < midiChannels) &&
            places.try_emplace({move.number, move.code}, place).second)
            list.push_back(std::string{static_cast<char>(assigning + (isKeyboard ? place : 0)),
                                       static_cast<char>(number >> 7), static_cast<char>(number & 127)} +
                           name);
    }
    TrackWriter track;
    const int quartersASecond = rateHz <= INT16_MAX ? 1 : 25, micros = 1'000'000 / quartersASecond;
    track.event(0, {0xff, 0x51, 3, micros >> 16, micros >> 8, micros});
    for (const auto& list : {std::vector{std::string(1, clearing)}, keyboards, std::vector{organMark(organ)},
                             keyboards, controls})
        for (const std::string& body : list)
            track.exclusive(body);
    for (const auto& [frame, move] : entries) {
        const int note = move.number == MidiMessage::keyMove ? static_cast<int>(move.code % midiNotes) : 0;
        const auto place = places.find({move.number, static_cast<int>(move.code) - note});
        if (place == places.end())
            continue;
        if (move.number == MidiMessage::keyMove)
            track.event(frame, {(move.value > 0 ? MidiMessage::noteOn : MidiMessage::noteOff) | place->second,
                                note, move.value});
        else
            for (const auto& message : writeSignal({Sender::nrpn, 0, place->second, move.value}))
                track.event(frame, {message[0], message[1], message[2]});
    }
    track.event(std::max(frames, entries.empty() ? 0 : entries.back().frame), {0xff, 0x2f, 0});
    TrackWriter file;
    const int division = rateHz / quartersASecond, size = countOf(track.bytes);
    file.put({'M', 'T',           'h',      'd', 0,   0,   0,   6,          0,          0,         0,
              1,   division >> 8, division, 'M', 'T', 'r', 'k', size >> 24, size >> 16, size >> 8, size});
    return file.bytes + track.bytes;
}

} // namespace pallet
