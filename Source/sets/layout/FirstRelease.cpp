#include "sets/layout/FirstRelease.h"

#include "base/CodePage.h"
#include "base/Numbers.h"
#include "base/Text.h"

#include <map>
#include <utility>

namespace pallet {
namespace {

/// For each control, the visible inputs that can change it.
std::vector<std::vector<int>> visibleSources(const Organ& organ) {
    const bool anyShown =
        std::ranges::any_of(organ.controls, [](const Control& c) { return c.isInput() && c.displayed; });
    std::vector<std::vector<int>> sources(organ.controls.size());
    std::vector<int> lastSeenBy(organ.controls.size(), none);
    for (int index = 0; index < countOf(sources); ++index) {
        const auto& control = organ.controls[index];
        if (control.isInput() && (control.displayed || !anyShown))
            sources[index] = {index};
        for (const int input : control.inputs)
            for (const int source : sources[input])
                if (std::exchange(lastSeenBy[source], index) != index)
                    sources[index].push_back(source);
    }
    return sources;
}

/// Each stop, coupler and tremulant went to the source that reaches the least else.
void assignFormerHandles(const Organ& organ, const std::vector<std::vector<int>>& sources,
                         std::map<int, Drawstop>& drawstops) {
    std::map<int, Drawstop::Kind> kinds;
    for (const auto& stop : organ.stops)
        if (!stop.effect)
            kinds[stop.control] = Drawstop::Kind::flue;
    for (const auto& coupler : organ.couplers)
        kinds[coupler.control] = Drawstop::Kind::coupler;
    for (const auto& tremulant : organ.tremulants)
        kinds[tremulant.control] = Drawstop::Kind::tremulant;
    std::map<int, int> reach;
    for (const auto& [control, kind] : kinds)
        for (const int source : sources[control])
            ++reach[source];
    for (const auto& [control, kind] : kinds) {
        if (sources[control].empty())
            continue;
        auto& handle = drawstops[std::ranges::min(sources[control], {}, [&](int source) {
            return std::pair(reach[source], organ.controls[source].defaultOn);
        })];
        handle.kind = handle.kind == Drawstop::Kind::accessory ? kind : std::max(handle.kind, kind);
        if (handle.manual == none)
            handle.manual = organ.controls[control].manual;
    }
}

} // namespace

FormerNames formerNamesOf(const Organ& organ) {
    const CodePage* page = organ.codePage.empty() ? nullptr : &findCodePage(organ.codePage);
    const auto former = [&](const std::string& name) {
        return page != nullptr ? printable(trim(page->misread(name))) : name;
    };
    const auto namesOf = [&](const auto& items) {
        std::vector<std::string> names;
        std::ranges::transform(items, std::back_inserter(names),
                               [&](const auto& part) { return former(part.name); });
        return names;
    };
    return {former(organ.name), namesOf(organ.controls), namesOf(organ.manuals), namesOf(organ.ranks),
            namesOf(organ.enclosures)};
}

std::vector<Drawstop> formerDrawstops(const Organ& organ) {
    const auto sources = visibleSources(organ);
    std::map<int, Drawstop> byControl;
    for (int index = 0; index < countOf(sources); ++index)
        if (const auto& control = organ.controls[index]; control.isInput() && !sources[index].empty())
            byControl[index] = {.control = index, .manual = control.manual};
    assignFormerHandles(organ, sources, byControl);

    std::vector<Drawstop> drawstops;
    std::ranges::transform(byControl, std::back_inserter(drawstops),
                           [](const auto& entry) { return entry.second; });
    std::ranges::stable_sort(drawstops, {}, [](const Drawstop& drawstop) {
        return std::pair(static_cast<unsigned>(drawstop.manual), drawstop.kind);
    });
    std::map<std::string, int> uses;
    for (auto& drawstop : drawstops) {
        auto label = (drawstop.manual == none ? "" : organ.former.manuals[drawstop.manual] + "/") +
                     organ.former.controls[drawstop.control];
        if (const int count = ++uses[foldName(label)]; count > 1)
            label += " #" + std::to_string(count);
        drawstop = {.formerLabel = label, .control = drawstop.control};
    }
    return drawstops;
}

} // namespace pallet
