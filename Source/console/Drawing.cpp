#include "console/Drawing.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "console/Naming.h"

#include <map>
#include <set>
#include <utility>

namespace pallet {
namespace {

class Registrant {
public:
    explicit Registrant(const Organ& described) : states(defaultStates(described)), organ(described) {
        for (const Drawstop& drawstop : organ.drawstops)
            drawstops[drawstop.control] = &drawstop;
    }

    void clear() {
        for (const Drawstop& drawstop : organ.drawstops)
            if (drawstop.partOfRegistration)
                states[drawstop.control] = drawstop.worksWhenOn ? 0 : 1;
        evaluateControls(organ, states);
    }

    void move(int control, bool out) {
        const Drawstop* drawstop = drawstopOf(control);
        const bool on = drawstop == nullptr  ? out
                        : drawstop->speaks() ? out == drawstop->worksWhenOn
                                             : out != organ.controls[control].inverted;
        if (organ.controls[control].isInput()) {
            const bool sounded = drawstop != nullptr && anyOn(drawstop->works);
            const auto before = std::exchange(states[control], on ? 1 : 0);
            for (const int other : organ.controls[control].excludes)
                states[other] = on ? 0 : states[other];
            evaluateControls(organ, states);
            if (out && sounded && drawstop->speaks() &&
                !anyOn(drawstop->works)) { // its other knob is out already
                states[control] = before;
                evaluateControls(organ, states);
            }
            asked.insert(control);
        }
    }

    /// A stop was named for its sound, so a ventil that keeps it dumb gives way: by the fewest moves, and
    /// never by a stop, a coupler or a tremulant.
    void letSound(int control) {
        const Drawstop* drawstop = drawstopOf(control);
        if (drawstop == nullptr) {
            if (auto moved = movedFor(control, asked))
                states = std::move(*moved);
            return;
        }
        if (!drawstop->partOfRegistration || anyOn(drawstop->works) ||
            (states[control] != 0) != drawstop->worksWhenOn)
            return;
        std::set<int> fixed = asked;
        for (const Drawstop& other : organ.drawstops)
            if (other.kind != Drawstop::Kind::accessory)
                fixed.insert(other.control);
        std::optional<ControlStates> best;
        for (const int worked : drawstop->works)
            if (auto moved = movedFor(worked, fixed); moved && (!best || movesTo(*moved) < movesTo(*best)))
                best = std::move(moved);
        states = best.value_or(states);
    }

    ControlStates states;

private:
    [[nodiscard]] const Drawstop* drawstopOf(int control) const {
        const auto found = drawstops.find(control);
        return found != drawstops.end() ? found->second : nullptr;
    }

    [[nodiscard]] bool anyOn(const std::vector<int>& controls) const {
        return std::ranges::any_of(controls, [&](int control) { return states[control] != 0; });
    }

    [[nodiscard]] int movesTo(const ControlStates& other) const {
        int moves = 0;
        for (std::size_t control = 0; control < states.size(); ++control)
            moves += organ.controls[control].isInput() && states[control] != other[control] ? 1 : 0;
        return moves;
    }

    [[nodiscard]] std::optional<ControlStates> movedFor(int control, std::set<int> fixed) const {
        ControlStates moved = states;
        bringAbout(control, true, moved, fixed);
        evaluateControls(organ, moved);
        return moved[control] != 0 ? std::optional(moved) : std::nullopt;
    }

    /// Moves inputs until `index` is as wanted. Each control is tried once, so contradictory logic ends too.
    void bringAbout(int index, bool wanted, ControlStates& moved, std::set<int>& tried) const {
        using Function = Control::Function;
        if ((moved[index] != 0) == wanted || !tried.insert(index).second)
            return;
        const Control& control = organ.controls[index];
        const bool negates = control.function == Function::notAll || control.function == Function::notAny;
        for (const int input : control.inputs) {
            bringAbout(input, control.function == Function::odd ? moved[input] == 0 : wanted != negates,
                       moved, tried);
            if (computedState(control, moved) == wanted)
                break;
        }
        moved[index] = (control.isInput() ? wanted : computedState(control, moved)) ? 1 : 0;
    }

    const Organ& organ;
    std::map<int, const Drawstop*> drawstops;
    std::set<int> asked;
};

/// Every speaking stop, also one with no knob; but not the same stop again as recorded with its tremulant.
std::vector<int> speakingControls(const Organ& organ) {
    std::map<int, std::string> names;
    for (const Stop& stop : organ.stops)
        if (stop.speaks() && organ.controls[stop.control].isInput())
            names[stop.control] = organ.controls[stop.control].name;
    for (const Drawstop& drawstop : organ.drawstops)
        if (drawstop.speaks())
            names[drawstop.control] = drawstop.name;
    std::vector<int> controls;
    for (const auto& [control, name] : names) {
        const auto isOriginal = [own = spokenForm(name)](const auto& other) {
            const auto plain = spokenForm(other.second);
            return own != plain && own.find(plain) != std::string::npos;
        };
        if (!mentions(name, {"trem"}) || std::ranges::none_of(names, isOriginal))
            controls.push_back(control);
    }
    return controls;
}

} // namespace

ControlStates statesDrawing(const Organ& organ, std::span<const std::string> names,
                            std::span<const std::string> retired) {
    Registrant registrant(organ);
    std::vector<int> drawn;
    for (const auto& name : names)
        std::ranges::copy(spokenForm(name) == "all" ? speakingControls(organ) : controlsNamed(organ, name),
                          std::back_inserter(drawn));
    if (!names.empty())
        registrant.clear();
    for (const int control : drawn)
        registrant.move(control, true);
    for (const int control : drawn)
        registrant.letSound(control);
    for (const auto& name : retired)
        for (const int control : controlsNamed(organ, name))
            registrant.move(control, false);
    return registrant.states;
}

} // namespace pallet
