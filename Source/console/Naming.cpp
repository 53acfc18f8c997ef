#include "console/Naming.h"

#include "base/Error.h"
#include "base/Numbers.h"
#include "base/Text.h"
#include "console/PartNames.h"
#include "organ/Listing.h"

#include <charconv>

namespace pallet {
namespace {

std::string nearestNames(const Organ& organ, const std::string& name) {
    const auto wanted = spokenForm(name);
    std::vector<std::pair<std::size_t, std::string>> ranked;
    for (const auto& drawstop : organ.drawstops) {
        if (drawstop.hidden)
            continue;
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

/// 0 unless it is a number and no more.
int numberIn(const std::string& name) {
    int number = 0;
    return std::from_chars(name.data(), name.data() + name.size(), number).ptr == name.data() + name.size()
               ? number
               : 0;
}

/// The places of the names that are spoken so.
std::vector<int> placesOf(const std::vector<std::string>& names, const std::string& name) {
    std::vector<int> found;
    for (int index = 0; index < countOf(names); ++index)
        if (spokenForm(names[index]) == spokenForm(name))
            found.push_back(index);
    return found;
}

template <class Part>
bool answersTo(const Part& part, const std::string& name) {
    if constexpr (std::is_same_v<Part, Enclosure>)
        if (!placesOf(part.otherNames, name).empty())
            return true;
    return spokenForm(part.name) == spokenForm(name);
}

/// A former name holds over another part's present one.
template <class Part>
std::vector<int> partsNamed(const Organ& organ, const std::vector<Part>& parts,
                            const std::vector<std::string>& former, const std::string& name,
                            const std::string& kind) {
    const std::vector<int> formerly = placesOf(former, name);
    std::vector<int> found;
    std::string known;
    for (int index = 0; index < countOf(parts); ++index) {
        const bool isRenamed = index < countOf(former) && former[index] != parts[index].name;
        if (std::ranges::count(formerly, index) > 0 ||
            ((formerly.empty() || !isRenamed) && answersTo(parts[index], name)))
            found.push_back(index);
        known += (index == 0 ? "; it has \"" : ", \"") + parts[index].name + '"';
    }
    if (const int number = numberIn(name); found.empty() && number >= 1 && number <= countOf(parts))
        found.push_back(number - 1);
    if (found.empty())
        throw Error(organ.name, "has no " + kind + " named \"" + name + '"' + known);
    return found;
}

bool isSettersName(const std::string& spoken) {
    return spoken == "cancel" || spoken == "gc" || spoken == "set";
}

std::string plainLabel(const Organ& organ, const Piston& piston) {
    return piston.kind != Piston::Kind::divisional ? piston.name
                                                   : organ.manuals[piston.manual].name + "/" + faceOf(piston);
}

/// By their spoken names. The older a way of naming is, the sooner it holds.
std::map<std::string, int> pistonsByName(const Organ& organ) {
    std::map<std::string, int> known;
    const auto addEach = [&](const auto& nameOf) {
        for (int index = 0; index < countOf(organ.pistons); ++index)
            known.try_emplace(spokenForm(nameOf(organ.pistons[index], index)), index);
    };
    addEach([](const Piston& own, int /*index*/) { return own.asStored().name; });
    const PartNames stored(organ);
    for (int slot = 0; const std::string& name : stored.pistons)
        known.try_emplace(spokenForm(name), slot++);
    addEach([](const Piston& /*own*/, int index) { return std::to_string(index + 1); });
    addEach([&](const Piston& own, int /*index*/) { return plainLabel(organ, own); });
    for (const bool formerly : {false, true})
        addEach([&](const Piston& own, int /*index*/) {
            return own.manual == none
                       ? own.name
                       : (formerly ? organ.former.manuals[own.manual] : organ.manuals[own.manual].name) +
                             "/" + own.name;
        });
    return known;
}

} // namespace

std::vector<int> controlsNamed(const Organ& organ, const std::string& name) {
    const auto is = [wanted = spokenForm(name)](const std::string& known) {
        return wanted == spokenForm(known);
    };
    std::vector<int> formerly, now, idle;
    for (const auto& drawstop : organ.drawstops) {
        const bool wasListed = !drawstop.formerLabel.empty();
        if (wasListed && (is(drawstop.formerLabel) || is(organ.former.controls[drawstop.control])))
            (drawstop.hidden ? idle : formerly).push_back(drawstop.control);
        else if (is(drawstop.name) || is(drawstop.label) || is(organ.controls[drawstop.control].name))
            (drawstop.hidden ? idle : now).push_back(drawstop.control);
    }
    for (const auto* found : {&formerly, &now, &idle})
        if (!found->empty())
            return *found;
    for (int index = 0; index < countOf(organ.controls); ++index) {
        const auto& [own, former] = std::tie(organ.controls[index].name, organ.former.controls[index]);
        const int manual = organ.controls[index].manual;
        if (is(own) || is(former) ||
            (manual != none &&
             (is(organ.manuals[manual].name + "/" + own) || is(organ.former.manuals[manual] + "/" + former))))
            now.push_back(index);
    }
    if (now.empty())
        throw Error(organ.name, "has no stop named \"" + name + '"' + nearestNames(organ, name));
    return now;
}

int manualNamed(const Organ& organ, const std::string& name) {
    if (spokenForm(name) == "pedal" && organ.manuals.back().pedal)
        return countOf(organ.manuals) - 1;
    return partsNamed(organ, organ.manuals, organ.former.manuals, name, "division").front();
}

std::vector<int> enclosuresNamed(const Organ& organ, const std::string& name) {
    return partsNamed(organ, organ.enclosures, organ.former.enclosures, name, "swell box or slider");
}

std::vector<std::string> pistonLabels(const Organ& organ) {
    const auto known = pistonsByName(organ);
    std::vector<std::string> labels = PartNames(organ).pistons;
    labels.resize(organ.pistons.size());
    for (int index = 0; index < countOf(labels); ++index)
        if (const std::string own = plainLabel(organ, organ.pistons[index]);
            !isSettersName(spokenForm(own)) && known.at(spokenForm(own)) == index)
            labels[index] = own;
    return labels;
}

MidiTarget pistonNamed(const Organ& organ, const std::string& name) {
    const std::string spoken = spokenForm(name);
    const bool isOwn = name != spoken && std::ranges::any_of(organ.pistons, [&](const Piston& own) {
                           return own.asStored().name == name;
                       });
    if (!isOwn && isSettersName(spoken))
        return {spoken == "set" ? MidiTarget::Kind::set : MidiTarget::Kind::cancel};
    if (const auto known = pistonsByName(organ); known.contains(spoken))
        return {MidiTarget::Kind::piston, known.at(spoken)};
    for (const Drawstop& button : organ.drawstops)
        if (organ.controls[button.control].springsBack &&
            !placesOf({button.name, button.label}, name).empty())
            return {MidiTarget::Kind::control, button.control};
    return {MidiTarget::Kind::piston, partsNamed(organ, organ.pistons, {}, name, "piston").front()};
}

} // namespace pallet
