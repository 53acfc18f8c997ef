#include "base/Numbers.h"
#include "base/Text.h"
#include "cli/Commands.h"
#include "cli/Terminal.h"
#include "console/Naming.h"
#include "loader/Survey.h"
#include "organ/Listing.h"

#include <nlohmann/json.hpp>

namespace pallet::cli {
namespace {

using Json = nlohmann::ordered_json;

Json describeDrawstops(const Organ& organ, int manual) {
    const ControlStates defaults = defaultStates(organ);
    auto list = Json::array();
    for (const int slot : listDrawstops(organ))
        if (const Drawstop& stop = organ.drawstops[slot]; stop.manual == manual)
            list.push_back({{"name", stop.name},
                            {"draw", stop.label},
                            {"kind", nameOfKind(stop)},
                            {"drawn", (defaults[stop.control] != 0) != organ.controls[stop.control].inverted},
                            {"slot", slot + 1},
                            {"hidden", stop.hidden}});
    return list;
}

Json describePistons(const Organ& organ, const std::vector<int>& pistons) {
    constexpr std::array kinds{"general", "divisional", "reversible"};
    const auto labels = pistonLabels(organ);
    auto list = Json::array();
    for (const int index : pistons) {
        const Piston& piston = organ.pistons[index];
        list.push_back({{"name", piston.name},
                        {"press", labels[index]},
                        {"kind", piston.cancels      ? "cancel"
                                 : piston.isMixers() ? "mixer"
                                                     : kinds.at(static_cast<std::size_t>(piston.kind))}});
    }
    return list;
}

Json describeEnclosures(const Organ& organ) {
    auto list = Json::array();
    for (const int index : listEnclosures(organ))
        list.push_back({{"name", organ.enclosures[index].name},
                        {"kind", organ.enclosures[index].swellBox ? "swell box" : "slider"},
                        {"slot", index + 1}});
    return list;
}

Json describePanels(const Panels& panels) {
    const auto placed = [](std::string_view kind, const std::string& name, const Area& area) {
        return Json{{"kind", kind}, {"name", name},        {"x", area.x},
                    {"y", area.y},  {"width", area.width}, {"height", area.height}};
    };
    auto list = Json::array();
    for (const Panel& panel : panels.panels) {
        auto elements = Json::array();
        for (const PanelElement& element : panel.elements) {
            if (element.kind != PanelElement::Kind::wood)
                elements.push_back(placed(PanelElement::kindNames[static_cast<std::size_t>(element.kind)],
                                          element.name, element.area));
            for (const PanelKey& key : element.keys) {
                elements.push_back(placed("key", element.name + " " + noteName(key.note), key.area));
                elements.back()["note"] = key.note;
            }
        }
        list.push_back(
            {{"name", panel.name}, {"width", panel.width}, {"height", panel.height}, {"elements", elements}});
    }
    return list;
}

Json describeSet(SampleSet& set, const LoadOptions& options) {
    const Organ& organ = set.organ;
    const Survey survey = surveySounds(organ, *set.samples,
                                       LoadPlan(organ, findRanks(set, options.unloadedRanks)), showProgress);
    const MemoryNeeds needs = survey.needs.with(set.panels.pictureBytes());
    auto divisions = Json::array();
    for (int index = 0; index < countOf(organ.manuals); ++index) {
        const Manual& manual = organ.manuals[index];
        divisions.push_back({{"name", manual.name},
                             {"pedal", manual.pedal},
                             {"midiChannel", organ.manuals.size() == 1 ? Json() : Json(index + 1)},
                             {"firstNote", manual.firstPlayableNote},
                             {"keys", manual.playableKeys},
                             {"drawstops", describeDrawstops(organ, index)},
                             {"pistons", describePistons(organ, listPistons(organ, index))}});
    }

    return {{"name", organ.name},
            {"builder", organ.builder},
            {"divisions", divisions},
            {"drawstops", describeDrawstops(organ, none)},
            {"pistons", describePistons(organ, listPistons(organ, none))},
            {"mixerPistons", describePistons(organ, listMixerPistons(organ))},
            {"enclosures", describeEnclosures(organ)},
            {"panels", describePanels(set.panels)},
            {"encoding", organ.codePage.empty() ? Json() : Json(organ.codePage)},
            {"ranks", rankLabels(organ)},
            {"pipes", organ.pipes.size()},
            {"samples", organ.files.size()},
            {"memory",
             {{"pcmBytes", needs.pcmBytes},
              {"fullBytes", needs.fullBytes},
              {"compactBytes", needs.compactBytes},
              {"autoBytes", needs.leastLimitBytes()},
              {"pictureBytes", set.panels.pictureBytes()},
              {"bytesPerTail", sizeof(TailDecoder)}}},
            {"warnings", listWarnings(set, survey.faults, survey.warnings)}};
}

void printDrawstops(const std::string& heading, const Json& drawstops) {
    std::vector<std::vector<std::string>> rows;
    for (const Json& stop : drawstops)
        if (stop["hidden"] == false)
            rows.push_back({stop["draw"], stop["kind"], stop["drawn"] == true ? "drawn" : ""});
    printLine("");
    printLine(heading);
    printTable(rows, "  ");
}

void printPistons(const Json& pistons) {
    std::string line;
    for (const Json& piston : pistons)
        line.append(line.empty() ? "  Pistons: " : ", ").append(piston["press"]);
    if (!line.empty())
        printLine(line);
}

void printDescription(const Json& set) {
    const auto text = [](const Json& value) {
        return value.is_string() ? value.get<std::string>() : value.dump();
    };
    printLine(text(set["name"]) + (text(set["builder"]).empty() ? "" : ", by " + text(set["builder"])));
    printLine(counted(set["pipes"], "pipe") + " in " + counted(set["ranks"].size(), "rank") + ", from " +
              counted(set["samples"], "sample"));
    printLine("Memory: " + formatBytes(set["memory"]["fullBytes"]) + " in full, about " +
              formatBytes(set["memory"]["compactBytes"]) + " in compact, and from " +
              formatBytes(set["memory"]["autoBytes"]) + " in auto");
    for (const Json& division : set["divisions"]) {
        const int first = division["firstNote"], keys = division["keys"];
        printDrawstops(text(division["name"]) + ": " +
                           (keys > 0 ? noteName(first) + " to " + noteName(first + keys - 1) : "no keys") +
                           (division["midiChannel"].is_null()
                                ? ", any MIDI channel"
                                : ", MIDI channel " + text(division["midiChannel"])),
                       division["drawstops"]);
        printPistons(division["pistons"]);
    }
    printDrawstops("The whole organ", set["drawstops"]);
    printPistons(set["pistons"]);
    std::vector<std::vector<std::string>> enclosures;
    for (const Json& enclosure : set["enclosures"])
        enclosures.push_back({enclosure["name"], enclosure["kind"]});
    if (!enclosures.empty()) {
        printLine("");
        printLine("Swell boxes, which controller 11 moves, and level sliders");
        printTable(enclosures, "  ");
        printPistons(set["mixerPistons"]);
    }
    printLine("");
    printLine("--draw takes the drawstops' names, with or without the division, or all.");
    for (const Json& warning : set["warnings"])
        printLine("Warning: " + text(warning));
}

} // namespace

void info(const InstrumentArguments& instrument, bool json) {
    SampleSet set = instrument.open(true);
    const Json description = describeSet(set, instrument.options);
    json ? printJson(description) : printDescription(description);
}

} // namespace pallet::cli
