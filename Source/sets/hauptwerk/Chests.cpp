#include "sets/hauptwerk/Chests.h"

#include "base/Limits.h"
#include "base/Numbers.h"

namespace pallet::hauptwerk {

Chests::Chests(const Tables& definition, const Network& wiring, Logic& switching, Levels& levers,
               Organ& built)
    : tables(definition), logic(switching), levels(levers), organ(built) {
    tables.forEach("WindCompartment",
                   [&](const Row& row) { compartments[row.id("a WindCompartmentID")] = row.text("b Name"); });
    Indexed<int> enclosures(tables, "Enclosure"), rows(tables, "Tremulant"),
        waveforms(tables, "TremulantWaveform");
    tables.forEach("Enclosure", [&](const Row& row) {
        enclosures.add(row.id("a EnclosureID"),
                       wiring.levers.find(row.id("c ShutterPositionContinuousControlID")));
    });
    tables.forEach("EnclosurePipe", [&](const Row& row) {
        const int enclosure = enclosures.find(row.id("a EnclosureID"));
        const double overall = row.number("c FiltParamWhenClsd_OverallAttnDb", 0, 120, 0),
                     shelf = row.number("f FiltParamWhenClsd_ExtraAttnAtMinDb", 0, 60, 0);
        // A shelf that takes the bass has no match here, and counts as half its depth overall.
        const bool cutsTreble = row.number("e FiltParamWhenClsd_MinFreqHz", 0, 1e6, 0) >=
                                row.number("d FiltParamWhenClsd_MaxFreqHz", 0, 1e6, 0);
        if (enclosure != none) // in steps, so that pipes can share a chest
            boxes.emplace(row.id("b PipeID"),
                          Box{enclosures[enclosure], std::round(2 * overall + (cutsTreble ? 0 : shelf)) / 2,
                              cutsTreble ? std::round(shelf) : 0});
    });
    tables.forEach("Tremulant", [&](const Row& row) {
        rows.add(row.id("a TremulantID"), countOf(shakers));
        shakers.emplace_back(
            wiring.switches.find(row.id("c ControllingSwitchID")),
            Tremulant{.periodSeconds = 1 / row.number("d FrequencyWhenEngagedHz", 0.5, 30, 5)});
        if (shakers.back().first != none)
            tremulant(countOf(shakers) - 1); // its knob is a tremulant's, even if only recordings answer it
    });
    tables.forEach("TremulantWaveform", [&](const Row& row) {
        waveforms.add(row.id("a TremulantWaveformID"), rows.find(row.id("c TremulantID")));
    });
    tables.forEach("TremulantWaveformPipe", [&](const Row& row) {
        if (const int waveform = waveforms.find(row.id("b TremulantWaveformID"));
            waveform != none && waveforms[waveform] != none)
            if (const int shaker = rows[waveforms[waveform]]; shakers[shaker].first != none)
                shakenBy.emplace(row.id("a PipeID"), shaker);
    });
}

int Chests::tremulant(int row) {
    const auto [entry, isNew] = tremulants.try_emplace(row, countOf(organ.tremulants));
    if (isNew)
        organ.tremulants.emplace_back(shakers[row].second).control = logic.when(shakers[row].first);
    tables.insistWithin(organ.tremulants.size(), limits::enclosures, "tremulants");
    return entry->second;
}

int Chests::shade(int lever, double closedGain, double closedTreble, bool isBox) {
    const int position = levels.positionOf(lever);
    const auto [entry, isNew] =
        shades.try_emplace({position, closedGain, closedTreble}, countOf(organ.shades));
    if (isNew)
        organ.shades.push_back({position, closedGain, closedTreble, levels.handleOf(position)});
    if (const int pedal = levels.handleOf(position); isBox && pedal != none)
        organ.enclosures[pedal].swellBox = true;
    tables.insistWithin(organ.shades.size(), limits::followers, "kinds of swell box and slider");
    return entry->second;
}

void Chests::place(Pipe& pipe, int pipeId, int compartmentId, int scalingLever) {
    std::vector<int> own, shaking;
    if (levels.positionOf(scalingLever) != none)
        own.push_back(shade(scalingLever, 0, 1, false));
    else if (scalingLever != none)
        pipe.gain *= levels.startOf(scalingLever) / 127;
    for (auto [box, end] = boxes.equal_range(pipeId); box != end; ++box)
        if (const auto& [lever, closedDb, trebleDb] = box->second; levels.positionOf(lever) != none)
            own.push_back(shade(lever, gainFromDb(-closedDb), gainFromDb(-trebleDb), true));
    for (auto [shaker, end] = shakenBy.equal_range(pipeId); shaker != end; ++shaker)
        shaking.push_back(tremulant(shaker->second));
    for (auto* list : {&own, &shaking}) {
        std::ranges::sort(*list);
        list->erase(std::unique(list->begin(), list->end()), list->end());
    }
    const auto [entry, isNew] = chests.try_emplace({compartmentId, own, shaking}, countOf(organ.windchests));
    pipe.windchest = entry->second;
    if (!isNew)
        return;
    const auto [first, isFirst] = firstChests.try_emplace(compartmentId, pipe.windchest);
    organ.windchests.push_back(
        {{}, shaking, compartments[compartmentId], own, isFirst ? none : first->second});
    tables.insistWithin(organ.windchests.size(), limits::followers, "kinds of chest");
}

} // namespace pallet::hauptwerk
