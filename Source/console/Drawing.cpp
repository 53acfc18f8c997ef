#include "console/Drawing.h"

#include "base/Error.h"
#include "base/Numbers.h"
#include "base/Text.h"

#include <set>

namespace pallet {
namespace {

/// Moves inputs until `index` is as wanted. Each control is tried once, so contradictory logic ends too.
void bringAbout(const Organ& organ, int index, bool wanted, ControlStates& states, std::set<int>& tried) {
    using Function = Control::Function;
    if ((states[index] != 0) == wanted || !tried.insert(index).second)
        return;
    const Control& control = organ.controls[index];
    const bool negates = control.function == Function::notAll || control.function == Function::notAny;
    for (const int input : control.inputs) {
        const bool inputWanted = control.function == Function::odd ? states[input] == 0 : wanted != negates;
        bringAbout(organ, input, inputWanted, states, tried);
        if (computedState(control, states) == wanted)
            break;
    }
    states[index] = (control.isInput() ? wanted : computedState(control, states)) ? 1 : 0;
}

/// Names as people type them: any case, and without the blanks and hyphens that break a label over two lines.
std::string spokenForm(const std::string& name) {
    auto folded = foldName(name);
    std::erase_if(folded, [](char c) { return c == ' ' || c == '-'; });
    return folded;
}

std::string nearestNames(const Organ& organ, const std::string& name) {
    const auto wanted = spokenForm(name);
    std::vector<std::pair<std::size_t, std::string>> ranked;
    for (const auto& drawstop : organ.drawstops) {
        const auto known = spokenForm(drawstop.name);
        const auto distance =
            std::min(editDistance(wanted, known), editDistance(wanted, spokenForm(drawstop.label)));
        ranked.emplace_back(known.find(wanted) != std::string::npos ? 0 : distance, drawstop.label);
    }
    std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return entry.first; });
    std::string list;
    for (std::size_t i = 0; i < std::min<std::size_t>(ranked.size(), 3); ++i)
        list += (i == 0 ? "; the nearest are \"" : ", \"") + ranked[i].second + '"';
    return list;
}

/// The controls that a name stands for: drawstops, or failing those anything else of that name.
std::vector<int> controlsNamed(const Organ& organ, const std::string& name) {
    const auto wanted = spokenForm(name);
    std::vector<int> found;
    for (const auto& drawstop : organ.drawstops)
        if (wanted == "all" ? drawstop.speaks()
                            : wanted == spokenForm(drawstop.name) || wanted == spokenForm(drawstop.label))
            found.push_back(drawstop.control);
    if (!found.empty() || wanted == "all")
        return found;
    for (int index = 0; index < countOf(organ.controls); ++index) {
        const auto& control = organ.controls[index];
        if (wanted == spokenForm(control.name) ||
            (control.manual != none &&
             wanted == spokenForm(organ.manuals[control.manual].name + "/" + control.name)))
            found.push_back(index);
    }
    if (found.empty())
        throw Error(organ.name, "has no stop named \"" + name + '"' + nearestNames(organ, name));
    return found;
}

} // namespace

ControlStates statesDrawing(const Organ& organ, std::span<const std::string> names) {
    auto states = defaultStates(organ);
    for (const auto& drawstop : organ.drawstops)
        if (!drawstop.enablesOthers)
            states[drawstop.control] = organ.controls[drawstop.control].inverted ? 1 : 0;
    for (const auto& stop : organ.stops)
        states[stop.control] = 0;

    std::vector<int> drawn;
    for (const auto& name : names)
        std::ranges::copy(controlsNamed(organ, name), std::back_inserter(drawn));
    const auto drawstopOf = [&](int control) {
        return std::ranges::find(organ.drawstops, control, &Drawstop::control);
    };
    for (const int control : drawn)
        if (drawstopOf(control) != organ.drawstops.end())
            states[control] = organ.controls[control].inverted ? 0 : 1;

    // A stop was named for its sound, so whatever else it hangs on is switched on too.
    const auto sound = [&](const std::vector<int>& anyOf) {
        evaluateControls(organ, states);
        std::set<int> tried;
        if (std::ranges::none_of(anyOf, [&](int control) { return states[control] != 0; }))
            bringAbout(organ, anyOf.front(), true, states, tried);
    };
    for (const int control : drawn) {
        if (const auto drawstop = drawstopOf(control); drawstop == organ.drawstops.end())
            sound({control});
        else if (drawstop->speaks())
            sound(drawstop->works);
    }
    // Stops with no drawstop of their own are speaking stops all the same.
    if (std::ranges::any_of(names, [](const std::string& name) { return spokenForm(name) == "all"; }))
        for (const auto& stop : organ.stops)
            if (!stop.effect && organ.controls[stop.control].isInput())
                states[stop.control] = 1;
    evaluateControls(organ, states);
    return states;
}

} // namespace pallet
