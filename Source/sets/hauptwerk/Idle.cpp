#include "sets/hauptwerk/Idle.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/hauptwerk/Names.h"

namespace pallet::hauptwerk {
namespace {

std::set<int> heardPositions(const Organ& organ) {
    std::set<int> heard;
    for (const Pipe& pipe : organ.pipes)
        if (!organ.ranks[pipe.rank].absent) {
            heard.insert({pipe.attackChooser, pipe.releaseChooser, pipe.traits.detuner.position});
            for (const int shade : organ.windchests[pipe.windchest].shades)
                heard.insert(organ.shades[shade].position);
        }
    for (int follower = countOf(organ.followers) - 1; follower >= 0; --follower)
        if (heard.contains(countOf(organ.enclosures) + follower))
            for (const Follower::Drive& drive : organ.followers[follower].drives)
                heard.insert({drive.first.position, drive.second.position});
    for (const Drawstop& drawstop : organ.drawstops)
        for (const Control::Stage& stage : organ.controls[drawstop.control].stages)
            heard.insert(drawstop.hidden ? none : stage.enclosure);
    for (const Control& control : organ.controls)
        for (const Control::Stage& stage : control.stages)
            heard.insert(control.displayed ? none : stage.enclosure);
    heard.erase(none);
    return heard;
}

bool movesAny(const std::vector<Move>& moves, const std::set<int>& positions) {
    return std::ranges::any_of(moves, [&](const Move& move) { return positions.contains(move.first); });
}

} // namespace

void dropAbsentRanks(const Tables& tables, const SetFiles& files, Organ& organ) {
    const auto isThere = [&](int pipe) {
        return pipe != none && files.has(organ.files[organ.pipes[pipe].attacks[0].file]);
    };
    std::vector<Rank*> absent;
    for (Rank& rank : organ.ranks)
        if (std::ranges::none_of(rank.pipes, isThere))
            absent.push_back(&rank);
    const auto speaks = [](const Rank& rank) { return !rank.noise; };
    if (absent.empty() || absent.size() == organ.ranks.size() ||
        std::ranges::count_if(absent, [&](const Rank* rank) { return speaks(*rank); }) ==
            std::ranges::count_if(organ.ranks, speaks))
        return;
    std::vector<std::string> names;
    names.reserve(absent.size());
    for (Rank* rank : absent) {
        rank->absent = true;
        names.push_back(withBracketClosed(rank->name));
    }
    for (Stop& stop : organ.stops)
        std::erase_if(stop.ranks, [&](const Stop::Reach& reach) { return organ.ranks[reach.rank].absent; });
    std::erase_if(organ.stops, [](const Stop& stop) { return stop.ranks.empty(); });
    const int example = std::ranges::max(absent[0]->pipes);
    tables.warn("does without " + counted(names.size(), "rank") + " whose samples are not there, such as " +
                organ.files[organ.pipes[example].attacks[0].file] +
                ". Unless this is a demo, unpack all its archives again. The ranks are " + listSome(names));
}

void hideIdleParts(Organ& organ) {
    std::set<int> heard = heardPositions(organ);
    for (int index = 0; index < countOf(organ.enclosures); ++index)
        if (movesAny(organ.enclosures[index].moves, heard))
            heard.insert(index);
    for (int index = 0; index < countOf(organ.enclosures); ++index)
        organ.enclosures[index].hidden |= !heard.contains(index);
    for (std::size_t before = 0;
         std::exchange(before, heard.size()) != heard.size();) // a memory that is recalled counts too
        for (const Piston& piston : organ.pistons)
            for (const auto& [enclosure, from] : piston.moves)
                if (heard.contains(enclosure) && from.position != none)
                    heard.insert(from.position);
    std::set<int> offered;
    for (const Drawstop& drawstop : organ.drawstops)
        offered.insert(drawstop.hidden ? none : drawstop.control);
    for (Piston& piston : organ.pistons)
        if (piston.locked || piston.kind == Piston::Kind::reversible)
            piston.hidden |= !movesAny(piston.moves, heard) &&
                             std::ranges::none_of(piston.settings, [&](const Piston::Setting& setting) {
                                 return offered.contains(setting.control);
                             });
}

void noteUnplayed(const Tables& tables, const Ranks& ranks) {
    std::vector<std::string> names;
    for (const Ranks::StatedRank& rank : ranks.ranks.items)
        if (!rank.made && !rank.pipes.empty())
            names.push_back(withBracketClosed(rank.name));
    if (!names.empty())
        tables.leaveOut("the ranks that none of its keys or knobs is found to play (" + listSome(names) +
                        ")");
    if (tables.hasRows("ReversiblePiston"))
        tables.leaveOut("its table of reversible pistons");
    if (tables.hasRows("ThreePositionSwitchImage"))
        tables.leaveOut("the switches that have three positions");
}

} // namespace pallet::hauptwerk
