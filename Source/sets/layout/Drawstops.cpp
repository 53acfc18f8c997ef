#include "sets/layout/Drawstops.h"

#include "base/Numbers.h"
#include "base/Text.h"

#include <map>
#include <utility>

namespace pallet {
namespace {

/// Definitions do not say which stops are reeds, but their names do.
bool isReedName(const std::string& name) {
    static constexpr std::array stems{
        "tromp",   "trump",   "tromb",    "tromm",     "posaun",      "bazuin", "basun",
        "bombard", "clairon", "clarion",  "clarin",    "klarin",      "hautb",  "oboe",
        "hobo",    "fagot",   "basson",   "bassoon",   "cromorn",     "krumm",  "cremona",
        "kromh",   "dulzian", "dulciaan", "dulcian ",  "regal",       "schalm", "chalum",
        "humana",  "humaine", "tuba",     "cornopean", "anglais",     "ophicl", "rankett",
        "sordun",  "zink",    "chamade",  "musette",   "french horn", "reed"};
    const auto folded = foldName(name) + " ";
    return std::ranges::any_of(stems,
                               [&](const char* stem) { return folded.find(stem) != std::string::npos; });
}

/// What a control does when it is on, for those that do something to the keys or the wind.
std::map<int, Drawstop::Kind> workingControls(const Organ& organ) {
    std::map<int, Drawstop::Kind> kinds;
    for (const auto& stop : organ.stops)
        if (!stop.effect)
            kinds[stop.control] = Drawstop::Kind::flue;
    for (const auto& coupler : organ.couplers)
        kinds[coupler.control] = Drawstop::Kind::coupler;
    for (const auto& tremulant : organ.tremulants)
        kinds[tremulant.control] = Drawstop::Kind::tremulant;
    return kinds;
}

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

/// A stop may hang on its own switch, a blower and a tremulant. Its handle is the one that reaches the least
/// else.
void assignHandles(const Organ& organ, const std::vector<std::vector<int>>& sources,
                   std::map<int, Drawstop>& drawstops) {
    const auto kinds = workingControls(organ);
    std::map<int, int> reach;
    for (const auto& [control, kind] : kinds)
        for (const int source : sources[control]) {
            ++reach[source];
            drawstops[source].enablesOthers |= kind == Drawstop::Kind::flue;
        }
    for (const auto& [control, kind] : kinds) {
        if (sources[control].empty())
            continue;
        auto& handle = drawstops[std::ranges::min(sources[control], {}, [&](int source) {
            return std::pair(reach[source], organ.controls[source].defaultOn);
        })];
        handle.kind = handle.works.empty() ? kind : std::max(handle.kind, kind);
        handle.works.push_back(control);
        if (handle.manual == none)
            handle.manual = organ.controls[control].manual;
    }
}

void addSpareGenerals(Organ& organ) {
    constexpr int wanted = 6;
    int number = 0, settable = 0;
    for (const auto& piston : organ.pistons)
        if (piston.kind == Piston::Kind::general) {
            number = std::max(number, piston.number + 1);
            settable += piston.locked ? 0 : 1;
        }
    for (; settable < wanted; ++settable, ++number)
        organ.pistons.push_back({.name = std::to_string(number + 1), .number = number});
    std::ranges::stable_sort(organ.pistons, {}, &Piston::kind);
}

} // namespace

void layOutConsole(Organ& organ) {
    const auto sources = visibleSources(organ);
    std::map<int, Drawstop> drawstops;
    for (int index = 0; index < countOf(sources); ++index)
        if (const auto& control = organ.controls[index]; control.isInput() && !sources[index].empty())
            drawstops[index] = {.name = control.name, .control = index, .manual = control.manual};
    assignHandles(organ, sources, drawstops);

    organ.drawstops.clear();
    for (auto& [control, drawstop] : drawstops) {
        if (drawstop.speaks() && isReedName(drawstop.name))
            drawstop.kind = Drawstop::Kind::reed;
        drawstop.enablesOthers &= drawstop.works.empty();
        organ.controls[control].manual = drawstop.manual;
        organ.drawstops.push_back(std::move(drawstop));
    }
    std::ranges::stable_sort(organ.drawstops, {}, [](const Drawstop& drawstop) {
        return std::pair(static_cast<unsigned>(drawstop.manual),
                         drawstop.speaks() ? Drawstop::Kind::flue : drawstop.kind);
    });
    std::map<std::string, int> uses;
    for (auto& drawstop : organ.drawstops) {
        drawstop.label =
            (drawstop.manual == none ? "" : organ.manuals[drawstop.manual].name + "/") + drawstop.name;
        if (const int count = ++uses[foldName(drawstop.label)]; count > 1)
            drawstop.label += " #" + std::to_string(count);
    }
    addSpareGenerals(organ);
}

} // namespace pallet
