#include "sets/hauptwerk/Chests.h"

#include "base/Limits.h"
#include "base/Numbers.h"

namespace pallet::hauptwerk {
namespace {

BoxFilter filterIn(const Row& row) {
    const auto hz = [&](Field field, float usual) {
        const auto stated = static_cast<float>(row.number(field, 0, 20'000, 0));
        return stated > 0 ? std::max(stated, 8.0f) : usual;
    };
    const float most = hz("d FiltParamWhenClsd_MaxFreqHz", hz("e FiltParamWhenClsd_MinFreqHz", 1400) / 4),
                least = hz("e FiltParamWhenClsd_MinFreqHz", 4 * most);
    return {.lossDb = static_cast<float>(row.number("c FiltParamWhenClsd_OverallAttnDb", -6, 120, 0)),
            .shelfDb = static_cast<float>(row.number("f FiltParamWhenClsd_ExtraAttnAtMinDb", 0, 60, 0)),
            .mostHz = {most, hz("g FiltParamWhenOpen_MaxFreqHz", most)},
            .leastHz = {least, hz("h FiltParamWhenOpen_MinFreqHz", least)}};
}

} // namespace

Chests::Chests(const Tables& definition, const Network& wiring, Logic& switching, Levels& levers,
               Packages& files, Organ& built)
    : tables(definition), levels(levers), organ(built), supply(tables, wiring),
      tremulants(tables, wiring, switching, files, organ) {
    Indexed<int> enclosures(tables, "Enclosure");
    tables.forEach("Enclosure", [&](const Row& row) {
        enclosures.add(row.id("a EnclosureID"),
                       wiring.levers.find(row.id("c ShutterPositionContinuousControlID")));
    });
    tables.forEach("EnclosurePipe", [&](const Row& row) {
        const int enclosure = enclosures.find(row.id("a EnclosureID"));
        const double overall = row.number("c FiltParamWhenClsd_OverallAttnDb", 0, 120, 0),
                     shelf = row.number("f FiltParamWhenClsd_ExtraAttnAtMinDb", 0, 60, 0);
        const bool cutsTreble = row.number("e FiltParamWhenClsd_MinFreqHz", 0, 1e6, 0) >=
                                row.number("d FiltParamWhenClsd_MaxFreqHz", 0, 1e6, 0);
        if (enclosure != none)
            boxes.emplace(row.id("b PipeID"), Box{enclosures[enclosure], filterIn(row),
                                                  std::round(2 * overall + (cutsTreble ? 0 : shelf)) / 2,
                                                  cutsTreble ? std::round(shelf) : 0});
    });
}

int Chests::shade(int position, double closedGain, double closedTreble) {
    const auto [entry, isNew] =
        shades.try_emplace({position, closedGain, closedTreble}, countOf(organ.shades));
    if (isNew)
        organ.shades.push_back({position, closedGain, closedTreble, levels.handleOf(position)});
    tables.insistWithin(organ.shades.size(), limits::chests, "kinds of swell box and slider");
    return entry->second;
}

void Chests::place(Pipe& pipe, const Placing& stated) {
    constexpr double slider = -1; // in place of a loss
    std::set<Likeness> likeness;
    const int scaling = levels.positionOf(stated.scalingLever);
    if (scaling != none)
        likeness.emplace(scaling, slider, 0);
    else if (stated.scalingLever != none)
        pipe.gain *= levels.startOf(stated.scalingLever) / 127;
    std::optional<Likeness> filtered; // its first box
    for (auto [entry, end] = boxes.equal_range(stated.pipeId); entry != end; ++entry) {
        const Box& box = entry->second;
        const int position = levels.positionOf(box.lever);
        if (position == none)
            continue;
        if (const int pedal = levels.handleOf(position); pedal != none)
            organ.enclosures[pedal].swellBox = true;
        if (const Likeness& own = *likeness.emplace(position, box.roughDb, box.roughTrebleDb).first;
            !filtered || own < *filtered) {
            filtered = own;
            pipe.traits.box = {position, std::max(-6.0f, stated.boxDepth * box.filter.lossDb),
                               std::min(60.0f, stated.boxDepth * box.filter.shelfDb), box.filter.mostHz,
                               box.filter.leastHz};
        }
    }
    const auto shaking = tremulants.tie(pipe, stated.pipeId, stated.levelDepth, stated.pitchDepth);
    const auto [entry, isNew] =
        chests.try_emplace({stated.compartmentId, likeness, shaking}, countOf(organ.windchests));
    pipe.windchest = entry->second;
    if (!isNew)
        return;
    Windchest chest{.tremulants = shaking, .name = supply.nameOf(stated.compartmentId)};
    for (const Likeness& own : likeness) {
        const auto [position, lossDb, trebleDb] = own;
        chest.shades.push_back(lossDb == slider ? shade(position, 0, 1)
                               : own == filtered
                                   ? shade(position, 1, 1) // it only tells whose pedal it is
                                   : shade(position, gainFromDb(-lossDb), gainFromDb(-trebleDb)));
    }
    const auto [first, isFirst] =
        firstChests.try_emplace(supply.bellowsOf(stated.compartmentId), pipe.windchest);
    chest.windOf = isFirst ? none : first->second;
    firstChests.try_emplace(stated.compartmentId, first->second);
    compartments.push_back(stated.compartmentId);
    organ.windchests.push_back(std::move(chest));
    tables.insistWithin(organ.windchests.size(), limits::chests, "kinds of chest");
}

void Chests::wind() {
    constexpr double usualAmount = 0.5;
    const auto sags = [&](const Pipe& pipe) {
        return supply.sags(compartments[pipe.windchest]) && !organ.ranks[pipe.rank].noise;
    };
    if (std::ranges::none_of(organ.pipes, sags))
        return; // the player may still ask for it
    organ.voicing.wind = usualAmount;
    for (Pipe& pipe : organ.pipes)
        pipe.traits.windless |= !sags(pipe);
}

std::map<int, int> Chests::gauges() const {
    std::map<int, int> shown;
    for (const auto& [lever, id] : supply.gauges)
        if (const int fed = supply.nearest(id, [&](int other) { return firstChests.contains(other); });
            fed != 0)
            shown[lever] = firstChests.at(fed);
    return shown;
}

} // namespace pallet::hauptwerk
