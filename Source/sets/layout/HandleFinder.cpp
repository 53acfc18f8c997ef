// A stop may hang on its own switch, a second knob, a blower, a ventil and a tremulant. Which is its handle
// shows in how each bears on it, and on what else.

#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/layout/Influence.h"
#include "sets/layout/Parts.h"

#include <map>
#include <set>

namespace pallet::layout {
namespace {

using Kind = Drawstop::Kind;

bool hasPipes(const Organ& organ, const Stop& stop) {
    return std::ranges::any_of(stop.ranks, [&](const Stop::Reach& reach) {
        return std::ranges::any_of(organ.ranks[reach.rank].pipes, [](int pipe) { return pipe != none; });
    });
}

class HandleFinder {
public:
    explicit HandleFinder(Organ& laidOut) : organ(laidOut), influences(traceInfluences(organ)) {
        for (const Stop& stop : organ.stops)
            if (hasPipes(organ, stop))
                kinds[stop.control] = stop.speaks() ? Kind::flue : Kind::accessory;
        for (const auto& coupler : organ.couplers)
            kinds[coupler.control] = Kind::coupler;
        for (const auto& tremulant : organ.tremulants)
            kinds[tremulant.control] = Kind::tremulant;
        for (const auto& coupler : organ.divisionalCouplers)
            kinds[coupler.control] = Kind::accessory;
    }

    void run() {
        for (int slot = 0; slot < countOf(organ.drawstops); ++slot)
            survey(slot);
        listWhatNoKnobReaches(false);
        if (!organ.setterCombinations.empty()) // after those, which keep their slots in a host
            listWhatNoKnobReaches(true);
        for (const Kind kind : {Kind::tremulant, Kind::coupler, Kind::flue})
            for (const auto& [control, own] : kinds)
                if (own == kind)
                    chooseHandles(control, kind);
        demoteVentils();
        for (int slot = 0; slot < countOf(organ.drawstops); ++slot)
            describe(slot);
        for (Stop& stop : organ.stops)
            stop.thump = stop.effect && hasPipes(organ, stop) && isPastAtTheOpening(stop);
    }

private:
    struct Source {
        int slot;
        Influence influence;
    };
    struct Knob {
        int reach = 0;        ///< the stops, couplers and tremulants that it bears on
        bool selects = false; ///< between two sets of ranks, as a recorded tremulant does
    };

    [[nodiscard]] std::optional<Kind> kindOf(int control) const {
        const auto found = kinds.find(control);
        return found != kinds.end() ? std::optional(found->second) : std::nullopt;
    }
    [[nodiscard]] const Control& inputOf(int slot) const {
        return organ.controls[organ.drawstops[slot].control];
    }
    [[nodiscard]] bool namedTremulant(int slot) const {
        return mentions(inputOf(slot).name + " " + inputOf(slot).caption,
                        {"tremul", "trembl", "tremol", "trémol", "тремол"});
    }
    /// The sound of a knob that works a stop, or of one that is out before anyone sits down. An effect that
    /// has to be asked for, such as a gong, is heard however it is drawn.
    [[nodiscard]] bool isPastAtTheOpening(const Stop& effect) {
        const auto& own = sources[effect.control];
        return std::ranges::any_of(own, [&](const Source& source) { return knobs[source.slot].reach > 0; }) ||
               std::ranges::all_of(own, [&](const Source& source) {
                   return inputOf(source.slot).defaultOn == source.influence.raises;
               });
    }
    /// A knob that only ever silences a stop is no handle of it.
    [[nodiscard]] bool draws(int slot, const Influence& influence) const {
        return kindOf(influence.control) != Kind::flue || influence.raises || inputOf(slot).inverted;
    }

    void survey(int slot) {
        Drawstop& drawstop = organ.drawstops[slot];
        Knob& knob = knobs.emplace_back();
        bool raisesAStop = false, lowersAStop = false;
        drawstop.hidden = true;
        for (const Influence& influence : influences[drawstop.control]) {
            const auto kind = kindOf(influence.control);
            if (!kind)
                continue;
            drawstop.hidden = false;
            sources[influence.control].push_back({slot, influence});
            knob.reach += kind != Kind::accessory ? 1 : 0;
            raisesAStop |= kind == Kind::flue && !influence.lowers;
            lowersAStop |= kind == Kind::flue && !influence.raises;
        }
        knob.selects =
            (raisesAStop && lowersAStop) || (namedTremulant(slot) && kindOf(drawstop.control) != Kind::flue);
    }

    /// What only a piston works; and the stops, if the set shows none of them.
    void listWhatNoKnobReaches(bool withTheSetters) {
        std::set<int> listed, onPistons;
        for (const Drawstop& drawstop : organ.drawstops)
            listed.insert(drawstop.control);
        const auto moves = [&](int control, bool on) { // the added couplers are still to come
            return control < countOf(organ.controls) && on != organ.controls[control].defaultOn;
        };
        for (const Piston& piston : organ.pistons)
            for (const auto& [control, on] : piston.settings)
                if (piston.kind == Piston::Kind::reversible || moves(control, on))
                    onPistons.insert(control);
        for (const auto& [place, settings] : organ.setterCombinations)
            for (const auto& [control, on] : settings)
                if (withTheSetters && moves(control, on))
                    onPistons.insert(control);
        const bool showsStops = std::ranges::any_of(kinds, [&](const auto& entry) {
            return entry.second == Kind::flue && !sources[entry.first].empty();
        });
        std::vector<int> added;
        for (int input = 0; input < countOf(influences); ++input) {
            const auto unreached = [&](const Influence& influence) {
                const Kind kind = kindOf(influence.control).value_or(Kind::accessory);
                const auto isOwnKnob = [&](const Source& source) { // rather than a blower
                    return !inputOf(source.slot).defaultOn || !source.influence.needed ||
                           knobs[source.slot].reach == 1;
                };
                return kind != Kind::accessory &&
                       (onPistons.contains(input) || (kind == Kind::flue && !showsStops)) &&
                       std::ranges::none_of(sources[influence.control], isOwnKnob);
            };
            if (!listed.contains(input) && std::ranges::any_of(influences[input], unreached))
                added.push_back(input);
        }
        for (const int input : added) {
            organ.drawstops.push_back({.control = input});
            survey(countOf(organ.drawstops) - 1);
        }
    }

    /// The one that reaches the least else; and its equals, where either knob will do.
    void chooseHandles(int control, Kind kind) {
        std::vector<Source> able;
        std::ranges::copy_if(sources[control], std::back_inserter(able),
                             [&](const Source& source) { return draws(source.slot, source.influence); });
        if (able.empty())
            return;
        const auto rank = [&](const Source& source) {
            const Kind taken = organ.drawstops[source.slot].kind;
            return std::tuple(knobs[source.slot].selects != (kind == Kind::tremulant),
                              taken != kind && taken != Kind::accessory, knobs[source.slot].reach);
        };
        const Source best = std::ranges::min(able, {}, [&](const Source& source) {
            return std::pair(rank(source), inputOf(source.slot).defaultOn);
        });
        handles[control] = best.slot;
        for (const Source& source : able)
            if (Drawstop& drawstop = organ.drawstops[source.slot];
                drawstop.kind == Kind::accessory &&
                (source.slot == best.slot || (rank(source) == rank(best) && !source.influence.needed))) {
                drawstop.kind = kind;
                drawstop.worksWhenOn = source.influence.raises;
            }
    }

    /// A blower may be the only knob of some fixed stop, and is no stop for that.
    void demoteVentils() {
        std::map<int, std::set<int>> dependants;
        for (const auto& [control, handle] : handles)
            for (const Source& source : sources[control])
                if (kindOf(control) == Kind::flue && source.influence.needed &&
                    knobs[handle].reach < knobs[source.slot].reach)
                    dependants[source.slot].insert(handle);
        for (const auto& [slot, others] : dependants)
            if (others.size() > 1 && !knobs[slot].selects &&
                (organ.drawstops[slot].speaks() || inputOf(slot).defaultOn))
                organ.drawstops[slot].kind = Kind::accessory;
    }

    /// Retiring a unison, or a keyboard's only way to the pipes, would leave that keyboard dumb.
    [[nodiscard]] bool givesAKeyboardItsVoice(int control) const {
        const auto coupler = std::ranges::find(organ.couplers, control, &Coupler::control);
        return coupler != organ.couplers.end() && (coupler->kind == Coupler::Kind::unisonOff ||
                                                   std::ranges::none_of(organ.stops, [&](const Stop& stop) {
                                                       return stop.speaks() && stop.manual == coupler->source;
                                                   }));
    }

    void describe(int slot) {
        Drawstop& drawstop = organ.drawstops[slot];
        Control& input = organ.controls[drawstop.control];
        if (drawstop.kind == Kind::accessory && knobs[slot].reach > 0 && namedTremulant(slot))
            drawstop.kind = Kind::tremulant;
        drawstop.manual = input.manual;
        for (const Influence& influence : influences[drawstop.control])
            if (drawstop.kind != Kind::accessory && kindOf(influence.control) == drawstop.kind &&
                (drawstop.worksWhenOn ? influence.raises : influence.lowers)) {
                drawstop.works.push_back(influence.control);
                if (drawstop.manual == none)
                    drawstop.manual = organ.controls[influence.control].manual;
            }
        input.manual = drawstop.manual;
        drawstop.partOfRegistration =
            drawstop.kind != Kind::accessory && std::ranges::none_of(drawstop.works, [&](int control) {
                return givesAKeyboardItsVoice(control);
            });
    }

    Organ& organ;
    const std::vector<std::vector<Influence>> influences;
    std::map<int, Kind> kinds; // of the controls that do something
    std::map<int, std::vector<Source>> sources;
    std::map<int, int> handles;
    std::vector<Knob> knobs; // for each slot
};

} // namespace

void findHandles(Organ& organ) {
    HandleFinder(organ).run();
}

} // namespace pallet::layout
