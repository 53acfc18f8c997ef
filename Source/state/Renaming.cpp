#include "state/Renaming.h"

#include "base/Text.h"

#include <algorithm>

namespace pallet {
namespace {

/// For each division, the labels of its stops by their spoken names.
using StopsByDivision = std::map<std::string, std::map<std::string, std::string>>;

std::string divisionIn(const std::string& label) {
    return label.substr(0, label.find('/') + 1);
}

StopsByDivision onlyIn(const std::set<std::string>& labels, const std::set<std::string>& others) {
    StopsByDivision found;
    for (const std::string& label : labels)
        if (!others.contains(label))
            found[divisionIn(label)][spokenForm(label.substr(divisionIn(label).size()))] = label;
    return found;
}

/// What stands under a new name already holds.
template <class Value, class Rename>
void renameKeys(std::map<std::string, Value>& values, const Rename& rename) {
    std::map<std::string, Value> moved;
    for (auto entry = values.begin(); entry != values.end();)
        if (const std::string name = rename(entry->first); name != entry->first && !values.contains(name)) {
            moved[name] = std::move(entry->second);
            entry = values.erase(entry);
        } else {
            ++entry;
        }
    values.merge(moved);
}

} // namespace

Renaming::Renaming(const std::set<std::string>& before, const std::set<std::string>& after,
                   bool namedAfterFile) {
    const StopsByDivision gone = onlyIn(before, after);
    StopsByDivision fresh = onlyIn(after, before);
    const auto isLone = [](const StopsByDivision& all) {
        return all.size() == 1 && all.begin()->second.size() == 1;
    };
    if (namedAfterFile && isLone(gone) && isLone(fresh)) {
        stops[gone.begin()->second.begin()->second] = fresh.begin()->second.begin()->second;
        return;
    }
    const auto hasDivision = [](const std::set<std::string>& labels, const std::string& division) {
        return std::ranges::count(labels, division, divisionIn) > 0;
    };
    for (const auto& old : gone) {
        // A stop that has left one division and another that has come to the next are not the same.
        const auto inCommon = [&](const StopsByDivision::value_type& other) -> std::ptrdiff_t {
            if (other.first != old.first &&
                (hasDivision(after, old.first) || hasDivision(before, other.first)))
                return 0;
            return std::ranges::count_if(old.second,
                                         [&](const auto& stop) { return other.second.contains(stop.first); });
        };
        const auto heir = std::ranges::max_element(fresh, {}, inCommon);
        if (heir == fresh.end() || inCommon(*heir) == 0)
            continue;
        divisions[old.first] = heir->first;
        for (const auto& [spoken, label] : old.second)
            if (heir->second.contains(spoken))
                stops[label] = heir->second.at(spoken);
        fresh.erase(heir);
    }
}

std::string Renaming::ofStop(const std::string& label) const {
    return stops.contains(label) ? stops.at(label) : label;
}

/// A rank mostly has its stop's name, and always its division's.
std::string Renaming::ofScope(const std::string& scope) const {
    const std::string stem = "rank ";
    if (!scope.starts_with(stem))
        return scope;
    const std::string rest = scope.substr(stem.size());
    for (const auto& [old, now] : stops)
        if (rest == old || rest.starts_with(old + " note ") || rest.starts_with(old + " octave "))
            return std::string(stem).append(now).append(rest, old.size());
    const std::string division = divisionIn(rest);
    return divisions.contains(division) ? stem + divisions.at(division) + rest.substr(division.size())
                                        : scope;
}

ConsoleState Renaming::appliedTo(ConsoleState state) const {
    const auto stop = [&](const std::string& label) { return ofStop(label); };
    renameKeys(state.drawn, stop);
    for (auto& [piston, settings] : state.combinations)
        renameKeys(settings, stop);
    for (NamedBindings* bindings : {&state.bindings, &state.outputs})
        renameKeys(*bindings, [&](const std::string& part) {
            const std::string stem = "stop ";
            return part.starts_with(stem) ? stem + ofStop(part.substr(stem.size())) : part;
        });
    if (state.voicing)
        renameKeys(state.voicing->trims, [&](const std::string& scope) { return ofScope(scope); });
    return state;
}

} // namespace pallet
