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
        for (int enclosure = 0; enclosure < countOf(console.organ.enclosures); ++enclosure)
            shoes.push_back(static_cast<int>(std::lround(127 * console.registration.swell(enclosure))));
        for (const std::atomic<int>* place : placesOf(console.setter))
            places.push_back(*place);
    }

    std::vector<int> shoes, places;
    bool tutti;
};

/// What a song moves at any time.
struct Touched {
    void note(const Standing& before, const Standing& after) {
        for (int index = 0; index < countOf(before.shoes); ++index)
            if (before.shoes[index] != after.shoes[index])
                shoes.insert(index);
        for (int index = 0; index < countOf(before.places); ++index)
            if (before.places[index] != after.places[index])
                places.insert(index);
        tutti |= before.tutti != after.tutti;
    }

    std::set<int> shoes, places;
    bool stops = false, tutti = false;
};

void rehearse(const Song::Event& event, Console& console, Touched& touched) {
    MidiMessage message = event.message;
    if (message.status == MidiMessage::recorded) {
        touched.stops |= message.number == MidiMessage::controlMove;
        if (message.number == MidiMessage::swellMove && message.code < console.organ.enclosures.size())
            touched.shoes.insert(static_cast<int>(message.code));
        return console.replay(message);
    }
    const Standing before(console);
    const auto revision = console.registration.revision();
    message.device = MidiMessage::fromSong;
    const bool isBound = console.midi.apply(message, event.seconds);
    const Standing after(console);
    touched.note(before, after);
    // A shoe that moves by less than a step is not a stop.
    touched.stops |= isBound && revision != console.registration.revision() && before.shoes == after.shoes;
}

} // namespace

Rehearsal::Rehearsal(const Console& console) : tuttiAtStart(console.setter.isLit(Setter::tutti)) {
    start.capture(console);
}

std::vector<MidiMessage> Rehearsal::goTo(double seconds, const Score& score, Console& console) const {
    const auto layTutti = [](Registration& registration, bool on) {
        registration.lay(Registration::tuttiLayer, on ? registration.slots.tutti() : none);
    };
    ConsoleState state{.drawn = start.drawn, .swells = start.swells, .places = start.places};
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
    std::vector<MidiMessage> moves;
    for (int control = 0; control < countOf(console.organ.controls); ++control)
        if (console.organ.controls[control].isInput())
            moves.push_back(MidiMessage::move(MidiMessage::controlMove, control,
                                              silent->registration.isOn(control) ? 127 : 0));
    playUntil(HUGE_VAL);

    if (!touched.stops)
        moves.clear();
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
