#include "sets/hauptwerk/Knobs.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "organ/SwitchLogic.h"

namespace pallet::hauptwerk {
namespace {

/// What depends on a control.
struct Bearing {
    std::vector<const Stop*> stops; ///< that speak
    std::vector<const Coupler*> couplers;
    std::vector<int> tremulants; ///< by their controls
    bool shakesAny = false;
    bool other = false; ///< something else that lasts, or that the keys make heard
};

class KnobFinder {
public:
    KnobFinder(const std::set<int>& plumbing, Logic& switching, Organ& built)
        : logic(switching), organ(built), start(defaultStates(organ)), states(start), bearings(start.size()),
          users(start.size()) {
        for (int control = 0; control < countOf(start); ++control)
            for (const int input : organ.controls[control].inputs)
                users[input].push_back(control);
        for (const Stop& stop : organ.stops)
            if (stop.speaks())
                bearings[stop.control].stops.push_back(&stop);
            else
                bearings[stop.control].other |= !stop.thump || lasts(stop);
        for (int index = 0; index < countOf(organ.couplers); ++index)
            if (const Coupler& coupler = organ.couplers[index]; plumbing.contains(index))
                bearings[coupler.control].other = true;
            else
                bearings[coupler.control].couplers.push_back(&coupler);
        for (const Tremulant& tremulant : organ.tremulants) {
            bearings[tremulant.control].tremulants.push_back(tremulant.control);
            bearings[tremulant.control].shakesAny = true;
        }
        for (const Follower& follower : organ.followers)
            for (const Follower::Drive& drive : follower.drives)
                if (drive.control != none)
                    bearings[drive.control].other = true;
    }

    std::vector<Drawstop> findFirst() {
        describeAll();
        for (Drawstop& drawstop : drawstops) {
            finish(drawstop);
            drawstop.formerLabel =
                (drawstop.manual == none ? "" : organ.manuals[drawstop.manual].name + "/") +
                organ.controls[drawstop.control].name;
        }
        std::ranges::sort(drawstops, {}, [&](const Drawstop& own) {
            return std::tuple(own.hidden, static_cast<unsigned>(own.manual), own.kind,
                              logic.codeOf(logic.switchOfInput[own.control]), own.control);
        });
        return drawstops;
    }

    /// In the order of their controls.
    std::vector<Drawstop> findRevised() {
        for (Bearing& bearing : bearings)
            bearing.shakesAny = false;
        for (const Pipe& pipe : organ.pipes)
            for (const Shake& shake : pipe.traits.shakes)
                if (shake.waveform != none && !organ.ranks[pipe.rank].absent)
                    bearings[organ.tremulants[organ.waveforms[shake.waveform].tremulant].control].shakesAny =
                        true;
        for (int control = 0; control < countOf(bearings); ++control) {
            bearings[control].other |= !organ.controls[control].excludes.empty();
            for (const Control::Stage& stage : organ.controls[control].stages)
                if (stage.gate != none)
                    bearings[stage.gate].other = true;
        }
        describeAll();
        const std::set<int> tuttis = findTuttis();
        for (Drawstop& drawstop : drawstops) {
            if (tuttis.contains(drawstop.control))
                drawstop.kind = Drawstop::Kind::flue; // pistons and Cancel treat it as one
            finish(drawstop);
            if (Control& control = organ.controls[drawstop.control]; control.springsBack) {
                control.storedInGenerals = control.storedInDivisionals = drawstop.partOfRegistration = false;
                control.onCancel = false;
                drawstop.kind = Drawstop::Kind::accessory;
            } else if (tuttis.contains(drawstop.control)) {
                const auto& own = raised[drawstop.control];
                if (std::ranges::any_of(
                        own, [&](int index) { return bearings[index].stops[0]->manual != drawstop.manual; }))
                    control.manual = drawstop.manual = none;
                drawstop.kind = Drawstop::Kind::accessory;
            }
        }
        return drawstops;
    }

private:
    void describeAll() {
        for (const auto& [control, index] : logic.switchOfInput)
            drawstops.push_back(describe(control, logic.codeOf(index)));
        claimTheRest();
    }

    /// The knobs that only draw stops that have knobs of their own.
    std::set<int> findTuttis() {
        constexpr std::size_t fewestToTell = 3;
        std::map<int, int> handles; // of each stop: the knob that draws the least else
        for (const auto& [knob, stops] : raised)
            for (const int stop : stops)
                if (int& handle = handles.try_emplace(stop, knob).first->second;
                    stops.size() < raised[handle].size())
                    handle = knob;
        std::set<int> tuttis;
        for (const auto& [knob, stops] : raised) {
            std::set<int> others;
            for (const int stop : stops)
                others.insert(raised[handles[stop]].size() < stops.size() ? handles[stop] : knob);
            if (others.size() >= (others.contains(knob) ? fewestToTell + 1 : 2))
                tuttis.insert(knob);
        }
        return tuttis;
    }

    /// A blower does; the thump of a knob, which may be the release of a silent loop, does not.
    [[nodiscard]] bool lasts(const Stop& effect) const {
        const Pipe& pipe = organ.pipes[organ.ranks[effect.ranks[0].rank].pipes[effect.ranks[0].firstPipe]];
        return !pipe.attacks[0].markers.percussive &&
               !mentions(organ.files[pipe.attacks[0].file], {"blank", "silen"});
    }

    /// The control, and all that is computed from it, in order.
    [[nodiscard]] std::set<int> downstream(int control) const {
        std::set<int> reached{control};
        for (const int known : reached) // later ones have higher numbers, so the loop comes to them too
            reached.insert(users[known].begin(), users[known].end());
        return reached;
    }

    Drawstop describe(int control, int code) {
        Drawstop drawstop{.control = control, .hidden = true};
        const std::set<int>& reached = reaches[control] = downstream(control);
        for (const int index : reached)
            states[index] =
                (index == control ? start[index] == 0 : computedState(organ.controls[index], states)) ? 1 : 0;
        bool speaks = false, couples = false, shakes = code >= 1690 && code <= 1765;
        for (const int index : reached) {
            const Bearing& bearing = bearings[index];
            const bool changes = std::exchange(states[index], start[index]) != start[index];
            drawstop.hidden &=
                bearing.stops.empty() && bearing.couplers.empty() && !bearing.shakesAny && !bearing.other;
            if (changes && !bearing.stops.empty() && start[index] == 0 && start[control] == 0)
                raised[control].insert(index);
            speaks |= changes && !bearing.stops.empty() && start[index] == start[control];
            couples |= changes && !bearing.couplers.empty();
            shakes |= changes && !bearing.tremulants.empty() && start[control] == 0;
        }
        shakes |=
            !speaks && !couples && start[control] == 0 && mentions(organ.controls[control].name, {"trem"});
        if (!drawstop.hidden)
            drawstop.kind = shakes    ? Drawstop::Kind::tremulant
                            : couples ? Drawstop::Kind::coupler
                            : speaks  ? Drawstop::Kind::flue
                                      : Drawstop::Kind::accessory;
        return drawstop;
    }

    /// A stop behind a ventil that starts shut answers to no knob alone. It is the one's that reaches the
    /// least else.
    void claimTheRest() {
        std::set<int> claimed;
        std::map<int, Drawstop*> nearest;
        for (Drawstop& drawstop : drawstops)
            for (const int index : reaches[drawstop.control]) {
                if (bearings[index].stops.empty())
                    continue;
                if (drawstop.speaks())
                    claimed.insert(index);
                if (Drawstop*& best = nearest[index];
                    drawstop.kind == Drawstop::Kind::accessory && start[drawstop.control] == 0 &&
                    (best == nullptr || reaches[drawstop.control].size() < reaches[best->control].size()))
                    best = &drawstop;
            }
        for (const auto& [index, drawstop] : nearest)
            if (drawstop != nullptr && !claimed.contains(index))
                drawstop->kind = Drawstop::Kind::flue;
    }

    void finish(Drawstop& drawstop) {
        std::set<int> manuals;
        bool silences = false;
        for (const int index : reaches[drawstop.control]) {
            const Bearing& bearing = bearings[index];
            if (drawstop.speaks()                          ? !bearing.stops.empty()
                : drawstop.kind == Drawstop::Kind::coupler ? !bearing.couplers.empty()
                                                           : !bearing.tremulants.empty())
                drawstop.works.push_back(index);
            for (const Stop* stop : bearing.stops)
                manuals.insert(stop->manual);
            for (const Coupler* coupler : bearing.couplers) {
                manuals.insert(coupler->source);
                silences |= coupler->kind == Coupler::Kind::unisonOff;
            }
            for (const Pipe& pipe :
                 bearing.tremulants.empty() ? std::span<const Pipe>() : std::span(organ.pipes))
                for (const int tremulant : organ.windchests[pipe.windchest].tremulants)
                    if (organ.tremulants[tremulant].control == index)
                        manuals.insert(organ.ranks[pipe.rank].manual);
        }
        const bool setting = drawstop.kind == Drawstop::Kind::accessory;
        Control& control = organ.controls[drawstop.control];
        control.manual = drawstop.manual =
            manuals.size() == 1 || (!manuals.empty() && drawstop.speaks()) ? *manuals.begin() : none;
        drawstop.partOfRegistration = !setting && !silences;
        control.storedInGenerals = control.storedInDivisionals = !setting;
        control.onCancel =
            setting && !drawstop.hidden ? std::nullopt : std::optional(silences && control.defaultOn);
    }

    Logic& logic;
    Organ& organ;
    const ControlStates start;
    ControlStates states;
    std::vector<Bearing> bearings;
    std::vector<std::vector<int>> users;
    std::map<int, std::set<int>> reaches,
        raised; // for each knob: all the controls, and the stops that it draws
    std::vector<Drawstop> drawstops;
};

} // namespace

void listKnobs(const KeyWiring& wiring, Logic& logic, Organ& organ) {
    organ.drawstops = KnobFinder(wiring.plumbing, logic, organ).findFirst();
}

void reviseKnobs(const KeyWiring& wiring, Logic& logic, Organ& organ) {
    std::set<int> plumbing = wiring.plumbing;
    plumbing.insert(wiring.shortOctaves.begin(), wiring.shortOctaves.end());
    std::map<int, std::size_t> slots;
    for (std::size_t slot = 0; slot < organ.drawstops.size(); ++slot)
        slots[organ.drawstops[slot].control] = slot;
    for (Drawstop& now : KnobFinder(plumbing, logic, organ).findRevised()) {
        const auto slot = slots.find(now.control);
        Drawstop& kept = slot != slots.end() ? organ.drawstops[slot->second] : organ.drawstops.emplace_back();
        now.formerLabel = kept.formerLabel;
        now.lacksSamples = kept.speaks() && now.hidden;
        kept = std::move(now);
    }
}

} // namespace pallet::hauptwerk
