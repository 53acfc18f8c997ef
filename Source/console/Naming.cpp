#include "console/Naming.h"

#include "base/Error.h"
#include "base/Numbers.h"
#include "base/Text.h"
#include "console/PartNames.h"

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

template <class Part>
bool answersTo(const Part& part, const std::string& name) {
    const auto is = [wanted = spokenForm(name)](const std::string& known) {
        return wanted == spokenForm(known);
    };
    if constexpr (std::is_same_v<Part, Enclosure>)
        return is(part.name) || std::ranges::any_of(part.otherNames, is);
    else
        return is(part.name);
}

template <class Part>
std::vector<int> partsNamed(const Organ& organ, const std::vector<Part>& parts, const std::string& name,
                            const std::string& kind) {
    std::vector<int> found;
    std::string known;
    for (int index = 0; index < countOf(parts); ++index) {
        if (answersTo(parts[index], name))
            found.push_back(index);
        known += (index == 0 ? "; it has \"" : ", \"") + parts[index].name + '"';
    }
    if (int number = 0;
        found.empty() &&
        std::from_chars(name.data(), name.data() + name.size(), number).ptr == name.data() + name.size() &&
        number >= 1 && number <= countOf(parts))
        found.push_back(number - 1);
    if (found.empty())
        throw Error(organ.name, "has no " + kind + " named \"" + name + '"' + known);
    return found;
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
    return partsNamed(organ, organ.manuals, name, "division").front();
}

std::vector<int> enclosuresNamed(const Organ& organ, const std::string& name) {
    return partsNamed(organ, organ.enclosures, name, "swell box or slider");
}

MidiTarget pistonNamed(const Organ& organ, const std::string& name) {
    const std::string spoken = spokenForm(name);
    const bool isOwn = name != spoken && std::ranges::count(organ.pistons, name, &Piston::name) > 0;
    if (!isOwn && (spoken == "cancel" || spoken == "gc" || spoken == "set"))
        return {spoken == "set" ? MidiTarget::Kind::set : MidiTarget::Kind::cancel};
    if (std::ranges::none_of(organ.pistons, [&](const Piston& own) { return answersTo(own, name); })) {
        const auto stored = PartNames(organ).pistons;
        if (const auto found = std::ranges::find(stored, spoken, spokenForm); found != stored.end())
            return {MidiTarget::Kind::piston, static_cast<int>(found - stored.begin())};
    }
    return {MidiTarget::Kind::piston, partsNamed(organ, organ.pistons, name, "piston").front()};
}

} // namespace pallet
