#include "player/songs/Rehearsal.h"

namespace pallet {
namespace {

std::vector<std::atomic<int>*> placesOf(Setter& setter) {
    std::vector places{&setter.frame, &setter.bank, &setter.programme, &setter.step};
    for (auto& bank : setter.divisionalBanks)
        places.push_back(&bank);
    return places;
}

/// How a console stands.
struct Standing {
    explicit Standing(Console& console) : tutti(console.setter.isLit(Setter::tutti)) {
        for (int control = 0; control < countOf(console.organ.controls); ++control)
            stops.push_back(console.registration.isOn(control) ? 127 : 0);
        for (int enclosure = 0; enclosure < countOf(console.organ.enclosures); ++enclosure)
            shoes.push_back(static_cast<int>(std::lround(127 * console.registration.swell(enclosure))));
        for (const std::atomic<int>* place : placesOf(console.setter))
            places.push_back(*place);
    }

    std::vector<int> stops, shoes, places;
    bool tutti;
};

/// What a song moves at any time.
struct Touched {
    void note(const Standing& before, const Standing& after) {
        const auto compare = [](std::span<const int> was, std::span<const int> is, std::set<int>& moved) {
            for (int index = 0; index < countOf(was); ++index)
                if (was[index] != is[index])
                    moved.insert(index);
        };
        compare(before.stops, after.stops, stops);
        compare(before.shoes, after.shoes, shoes);
        compare(before.places, after.places, places);
        tutti |= before.tutti != after.tutti;
    }

    std::set<int> stops, shoes, places;
    bool tutti = false;
};

bool mayPressPistons(const Score& score, const Console& console) {
    for (std::size_t index = 0; index < score.movesKeys.size(); ++index) {
        MidiMessage message = score.song.events[index].message;
        message.device = MidiMessage::fromSong;
        const bool isPlainShoe = message.is(MidiMessage::expression) && !console.midi.isBound(message);
        if (!score.movesKeys[index] && message.status != MidiMessage::recorded && !isPlainShoe)
            return true;
    }
    return false;
}

void rehearse(const Song::Event& event, Console& console, Touched& touched) {
    MidiMessage message = event.message;
    if (message.status == MidiMessage::recorded) {
        if (message.number == MidiMessage::controlMove && message.code < console.organ.controls.size())
            touched.stops.insert(static_cast<int>(message.code));
        if (message.number == MidiMessage::swellMove && message.code < console.organ.enclosures.size())
            touched.shoes.insert(static_cast<int>(message.code));
        return console.replay(message);
    }
    const Standing before(console);
    message.device = MidiMessage::fromSong;
    console.midi.apply(message, event.seconds);
    touched.note(before, Standing(console));
}

} // namespace

Rehearsal::Rehearsal(const Console& console) : tuttiAtStart(console.setter.isLit(Setter::tutti)) {
    start.capture(console);
}

std::vector<MidiMessage> Rehearsal::goTo(double seconds, const Score& score, Console& console) const {
    const auto layTutti = [](Registration& registration, bool on) {
        registration.lay(Registration::tuttiLayer, on ? registration.slots.tutti() : none);
    };
    if (std::ranges::all_of(score.movesKeys, std::identity()))
        return {};
    ConsoleState state{.drawn = start.drawn, .swells = start.swells, .places = start.places};
    if (mayPressPistons(score, console)) // they take long to copy
        state.captureCombinations(console);
    state.captureMidi(console);
    const auto silent = std::make_unique<Console>(console.organ);
    state.restore(*silent);
    layTutti(silent->registration, tuttiAtStart);

    Touched touched;
    std::size_t next = 0;
    const auto playUntil = [&](double end) {
        for (; next < score.song.events.size() && score.song.events[next].seconds < end; ++next)
            if (!score.movesKeys[next])
                rehearse(score.song.events[next], *silent, touched);
    };
    playUntil(seconds);
    const Standing then(*silent);
    playUntil(HUGE_VAL);

    std::vector<MidiMessage> moves;
    moves.reserve(touched.stops.size() + touched.shoes.size());
    for (const int stop : touched.stops)
        moves.push_back(MidiMessage::move(MidiMessage::controlMove, stop, then.stops[stop]));
    for (const int shoe : touched.shoes)
        moves.push_back(MidiMessage::move(MidiMessage::swellMove, shoe, then.shoes[shoe]));
    for (const int place : touched.places)
        *placesOf(console.setter)[place] = then.places[place];
    if (touched.tutti)
        layTutti(console.registration, then.tutti);
    if (!touched.places.empty()) {
        console.setter.layCrescendo();
        console.registration.noteChange();
    }
    return moves;
}

} // namespace pallet
