#include "sets/hauptwerk/Manuals.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "organ/SwitchLogic.h"

namespace pallet::hauptwerk {
namespace {

using NodeKind = Keyboards::Node::Kind;

class ManualMaker {
public:
    ManualMaker(const Tables& definition, Keyboards& played, KeyTracer& keyTracer, Logic& switching,
                Organ& built)
        : tables(definition), keyboards(played.keyboards), divisions(played.divisions), tracer(keyTracer),
          logic(switching), organ(built) {}

    KeyWiring run() {
        findRealKeyboards();
        for (const int keyboard : real)
            for (int key = 0; key < keyboards[keyboard].keys; ++key)
                traceFrom({NodeKind::key, keyboard, keyboards[keyboard].firstNote + key});
        for (int division = 0; division < divisions.size(); ++division)
            for (const auto& [note, index] : divisions[division].switches)
                traceFrom({NodeKind::input, division, note});
        listManuals();
        for (const auto& [start, arrival] : ways)
            if (arrival.node.kind == NodeKind::other)
                wiring.pallets.push_back({manualOf(start), start.note, arrival});
            else if (!arrival.onClosing)
                windows[{manualOf(start), manualOf(arrival.node), arrival.node.kind == NodeKind::key,
                         arrival.node.note - start.note, arrival.control, arrival.kind, arrival.isTrap}]
                    .insert(start.note);
        for (const auto& [way, notes] : windows)
            if (replacesUnison(way, notes))
                shortOctaves.insert(way);
        for (int manual = 0; manual < countOf(organ.manuals); ++manual)
            joinUnison(manual);
        for (const auto& [way, notes] : windows)
            addCouplers(way, notes);
        findDrawings();
        return std::move(wiring);
    }

private:
    struct Way {
        int source, destination;
        bool pressesKeys;
        int shift, control;
        Coupler::Kind kind;
        bool isTrap;

        auto operator<=>(const Way&) const = default;
    };

    /// By their codes, of which 1 is the pedal's; a higher one than 6 serves noises.
    void findRealKeyboards() {
        const auto coded = [](const Keyboards::Keyboard& own) { return own.code >= 1 && own.code <= 6; };
        const bool anyCoded = std::ranges::any_of(keyboards.items, coded);
        for (int index = 0; index < keyboards.size(); ++index) {
            auto& own = keyboards[index];
            own.real = own.keys > 0 && (anyCoded ? coded(own) : own.accessible);
            if (own.real)
                real.push_back(index);
        }
        if (real.empty())
            tables.refuse("has no keyboard to play");
        std::ranges::stable_sort(real, {}, [&](int index) {
            return std::pair(keyboards[index].code == 1, keyboards[index].code);
        });
    }

    void traceFrom(const Keyboards::Node& start) {
        for (const auto& arrival : tracer.trace(start))
            ways.emplace_back(start, arrival);
    }

    [[nodiscard]] int manualOf(const Keyboards::Node& node) const {
        return node.kind == NodeKind::key ? keyboards[node.owner].manual : divisions[node.owner].manual;
    }

    /// One that it reaches unshifted as the organ starts, unless another keyboard has it.
    [[nodiscard]] int ownDivision(int keyboard, const std::set<int>& taken,
                                  const ControlStates& start) const {
        int own = none;
        for (const auto& [from, arrival] : ways)
            if (from.kind == NodeKind::key && from.owner == keyboard &&
                arrival.node.kind == NodeKind::input && arrival.node.note == from.note &&
                start[arrival.control] != 0 && !taken.contains(arrival.node.owner) &&
                (own == none || arrival.node.owner == keyboards[keyboard].hintedDivision))
                own = arrival.node.owner;
        return own;
    }

    void listManuals() {
        constexpr std::size_t mostManuals = 17;
        tables.insistWithin(real.size(), mostManuals, "keyboards");
        const ControlStates start = defaultStates(organ);
        std::vector<int> owns;
        std::set<int> taken;
        for (const int keyboard : real)
            taken.insert(owns.emplace_back(ownDivision(keyboard, taken, start)));
        const auto addFloating = [&] {
            for (int division = 0; division < divisions.size(); ++division)
                if (taken.insert(division).second) {
                    divisions[division].manual = countOf(organ.manuals);
                    organ.manuals.push_back({.name = divisions[division].name,
                                             .firstNote = 0,
                                             .keys = midiNotes,
                                             .playableKeys = 0});
                }
        };
        for (std::size_t index = 0; index < real.size(); ++index) {
            Keyboards::Keyboard& own = keyboards[real[index]];
            const bool pedal = own.code == 1 && index + 1 == real.size();
            if (pedal)
                addFloating();
            own.manual = countOf(organ.manuals);
            if (owns[index] != none)
                divisions[owns[index]].manual = own.manual;
            organ.manuals.push_back({.name = own.name,
                                     .pedal = pedal,
                                     .displayed = true,
                                     .firstNote = 0,
                                     .keys = midiNotes,
                                     .firstPlayableNote = own.firstNote,
                                     .playableKeys = own.keys});
        }
        addFloating();
        tables.insistWithin(organ.manuals.size(), mostManuals, "keyboards and divisions");
    }

    /// An octave coupler adds to most of a manual's keys. This takes the place of their own notes, or has
    /// very few.
    [[nodiscard]] bool replacesUnison(const Way& way, const std::set<int>& notes) const {
        constexpr int fewKeys = 6;
        const int keys = organ.manuals[way.source].playableKeys;
        if (way.source != way.destination || way.kind != Coupler::Kind::normal || 2 * countOf(notes) > keys)
            return false;
        const auto negates = [&](int control, int other) {
            return organ.controls[control].function == Control::Function::notAny &&
                   organ.controls[control].inputs == std::vector{other};
        };
        const auto soundsToo = [&](const auto& entry) {
            const Way& other = entry.first;
            return other.source == way.source && other.destination == way.source && other.shift == 0 &&
                   !negates(other.control, way.control) && !negates(way.control, other.control) &&
                   std::ranges::any_of(notes, [&](int note) { return entry.second.contains(note); });
        };
        return (countOf(notes) <= fewKeys && keys >= 4 * fewKeys) || std::ranges::none_of(windows, soundsToo);
    }

    /// A manual plays its own stops unless it is told not to, so only what differs from that takes a coupler.
    void joinUnison(int manual) {
        const auto whole = std::ranges::find_if(windows, [&](const auto& entry) {
            const Way& way = entry.first;
            return way.source == manual && way.destination == manual && way.shift == 0 &&
                   way.kind == Coupler::Kind::normal &&
                   countOf(entry.second) == organ.manuals[manual].playableKeys;
        });
        const bool own = std::ranges::count(divisions.items, manual, &Keyboards::Division::manual) > 0;
        const int off = whole != windows.end() ? logic.negation(whole->first.control)
                        : own                  ? Logic::always
                                               : Logic::never;
        if (off != Logic::never)
            organ.couplers.push_back(
                {.control = off, .kind = Coupler::Kind::unisonOff, .source = manual, .destination = manual});
        if (whole != windows.end())
            windows.erase(whole);
    }

    void addCouplers(const Way& way, const std::set<int>& notes) {
        for (const int note : notes) {
            if (notes.contains(note - 1)) {
                ++organ.couplers.back().notes;
                continue;
            }
            if (way.source == way.destination && way.kind == Coupler::Kind::normal &&
                (way.shift == 0 || way.shift % 12 != 0))
                wiring.plumbing.insert(countOf(organ.couplers));
            if (shortOctaves.contains(way))
                wiring.shortOctaves.insert(countOf(organ.couplers));
            organ.couplers.push_back({way.control, way.kind, way.source, way.destination, way.shift, note, 1,
                                      way.pressesKeys ? std::uint8_t{Coupler::anyWay} : std::uint8_t{0},
                                      way.isTrap});
            tables.insistWithin(organ.couplers.size(), limits::controls, "couplers");
        }
    }

    /// A keyboard that is tied to a real one, either way, is a drawing of it.
    void findDrawings() {
        for (auto& from : keyboards.items)
            for (const Keyboards::Action& action : from.actions)
                if (action.keyboard != none && action.condition == none && action.shift == 0 &&
                    from.real != keyboards[action.keyboard].real)
                    (from.real ? keyboards[action.keyboard] : from).manual =
                        (from.real ? from : keyboards[action.keyboard]).manual;
    }

    const Tables& tables;
    Indexed<Keyboards::Keyboard>& keyboards;
    Indexed<Keyboards::Division>& divisions;
    KeyTracer& tracer;
    Logic& logic;
    Organ& organ;
    std::vector<int> real;
    std::vector<std::pair<Keyboards::Node, KeyTracer::Arrival>> ways;
    std::map<Way, std::set<int>> windows;
    std::set<Way> shortOctaves;
    KeyWiring wiring;
};

} // namespace

KeyWiring makeManuals(const Tables& tables, Keyboards& keyboards, KeyTracer& tracer, Logic& logic,
                      Organ& organ) {
    return ManualMaker(tables, keyboards, tracer, logic, organ).run();
}

} // namespace pallet::hauptwerk
