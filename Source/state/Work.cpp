#include "state/Work.h"

#include "base/Bytes.h"

#include <chrono>
#include <random>

namespace pallet {
namespace {

using WorkJson = nlohmann::json;

/// Where the pieces of a section lie in an organ's JSON.
struct WorkSection {
    std::string_view name;
    const char* pointer;
    Subjects subject;
    bool isOnePiece = false;
};

/// An object is taken apart before the one that holds it.
constexpr std::array workSections{
    WorkSection{"combinations", "/console/combinations", subjects::combinations},
    WorkSection{"crescendoAdds", "/console/crescendoAdds", subjects::combinations},
    WorkSection{"file", "/console/combinationFile", subjects::combinations, true},
    WorkSection{"bindings", "/console/bindings", subjects::midi},
    WorkSection{"outputs", "/console/outputs", subjects::midi},
    WorkSection{"swellBoxes", "/console/swellBoxes", subjects::midi},
    WorkSection{"fittings", "/console/fittings", subjects::midi},
    WorkSection{"keyboards", "/console/keyboards", subjects::midi, true},
    WorkSection{"trims", "/console/voicing/trims", subjects::voicing},
    WorkSection{"perspectivesDb", "/console/voicing/perspectivesDb", subjects::voicing},
    WorkSection{"voicing", "/console/voicing", subjects::voicing},
    WorkSection{"settings", "/settings", subjects::settings},
    WorkSection{"loading", "", subjects::loading}};

/// A trim's amounts are pieces of their own, as in "trims.cents/organ".
const WorkSection* sectionOf(std::string_view key) {
    const auto found =
        std::ranges::find(workSections, key.substr(0, key.find_first_of("./")), &WorkSection::name);
    return found != workSections.end() && key.find('/') != std::string_view::npos ? &*found : nullptr;
}

/// Only a damaged history could name such a piece.
bool holdsOthers(const WorkSection& section, const std::string& name) {
    const std::string place = std::string(section.pointer) + "/" + name + "/";
    return std::ranges::any_of(workSections, [&](const WorkSection& other) {
        return (std::string(other.pointer) + "/").starts_with(place);
    });
}

void takeApart(const WorkSection& section, WorkJson& whole, Work& work) {
    const auto keyOf = [&](const std::string& amount, const std::string& name) {
        return std::string(section.name)
            .append(amount.empty() ? "" : ".")
            .append(amount)
            .append("/")
            .append(name);
    };
    if (section.isOnePiece) {
        if (!whole.empty())
            work[keyOf("", "")] = std::move(whole);
        return;
    }
    for (const auto& [name, value] : whole.items())
        if (section.name != "trims")
            work[keyOf("", name)] = std::move(value);
        else
            for (const auto& [amount, number] : value.items())
                work[keyOf(amount, name)] = std::move(number);
}

} // namespace

Subjects subjectOf(const std::string& key) {
    const WorkSection* section = sectionOf(key);
    return section != nullptr                  ? section->subject
           : key.starts_with(keys::namedFile)  ? subjects::combinations
           : key.starts_with(keys::everyOrgan) ? subjects::midi
                                               : 0;
}

Subjects subjectsOf(const Work& work) {
    Subjects found = 0;
    for (const auto& [key, value] : work)
        found |= subjectOf(key);
    return found;
}

bool isOnConsole(const std::string& key) {
    return sectionOf(key) != nullptr && subjectOf(key) != subjects::loading;
}

Work workOf(const OrganChoice& choice) {
    WorkJson json = choice.toJson();
    Work work;
    for (const WorkSection& section : workSections) {
        const WorkJson::json_pointer place(section.pointer);
        if (place.empty())
            for (const char* other : {"location", "console", "mirrorsOrganFile"})
                json.erase(other);
        else if (!json.contains(place))
            continue;
        takeApart(section, json[place], work);
        if (!place.empty())
            json[place.parent_pointer()].erase(place.back());
    }
    return work;
}

Work workOf(const ConsoleState& state) {
    Work work = workOf(OrganChoice{.console = state});
    std::erase_if(work, [](const auto& piece) { return !isOnConsole(piece.first); });
    return work;
}

OrganChoice choiceFrom(const Work& work) {
    WorkJson json = WorkJson::object();
    for (const auto& [key, value] : work) {
        const WorkSection* section = sectionOf(key);
        if (section == nullptr || value.is_null())
            continue;
        const std::size_t slash = key.find('/'), afterName = section->name.size() + 1;
        const std::string name = key.substr(slash + 1);
        WorkJson& whole = json[WorkJson::json_pointer(section->pointer)];
        if (section->isOnePiece)
            whole = value;
        else if (section->name == "trims" && slash >= afterName)
            whole[name][key.substr(afterName, slash - afterName)] = value;
        else if (section->name != "trims" &&
                 ((section->name != "voicing" && section->name != "loading") || !holdsOthers(*section, name)))
            whole[name] = value;
    }
    return OrganChoice::fromJson(json);
}

void putWork(const Work& work, OrganChoice& choice) {
    OrganChoice made = choiceFrom(work);
    made.location = std::move(choice.location);
    made.console.drawn = std::move(choice.console.drawn);
    made.console.swells = std::move(choice.console.swells);
    made.console.places = std::move(choice.console.places);
    choice = std::move(made);
}

Work about(const Work& work, Subjects wanted) {
    Work part;
    for (const auto& piece : work)
        if ((subjectOf(piece.first) & wanted) != 0)
            part.insert(part.end(), piece);
    return part;
}

const nlohmann::json& valueAt(const Work& work, const std::string& key) {
    static const WorkJson absent;
    const auto found = work.find(key);
    return found != work.end() ? found->second : absent;
}

Work valuesAt(const Work& work, const Work& keyed) {
    Work values;
    for (const auto& [key, other] : keyed)
        values[key] = valueAt(work, key);
    return values;
}

Work changesBetween(const Work& before, const Work& after) {
    Work changes;
    for (const Work* side : {&before, &after})
        for (const auto& [key, value] : *side)
            if (valueAt(before, key) != valueAt(after, key))
                changes[key] = valueAt(after, key);
    return changes;
}

void overlay(Work& work, const Work& changes) {
    for (const auto& [key, value] : changes)
        if (value.is_null())
            work.erase(key);
        else
            work[key] = value;
}

Change Change::now(std::string cause) {
    using namespace std::chrono;
    const auto time = system_clock::now().time_since_epoch();
    static std::atomic<std::uint64_t> made = std::uint64_t{std::random_device{}()} << 32;
    return {fingerprint(std::to_string(++made) + " " + std::to_string(time.count())).substr(0, 16),
            std::move(cause), duration_cast<seconds>(time).count()};
}

std::string Change::passedMark(const std::string& key, const nlohmann::json& value) {
    return key + "\n" + value.dump(-1, ' ', false, WorkJson::error_handler_t::replace);
}

} // namespace pallet
