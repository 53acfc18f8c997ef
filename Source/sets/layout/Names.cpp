#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/layout/Parts.h"

#include <climits>
#include <map>

namespace pallet::layout {
namespace {

/// Definitions do not say which stops are reeds, but their names do.
bool isReedName(const std::string& name) {
    return mentions(name, {"tromp",   "trump",   "tromb",    "tromm",     "posaun",      "bazuin",  "basun",
                           "bombard", "clairon", "clarion",  "clarin",    "klarin",      "hautb",   "oboe",
                           "hobo",    "fagot",   "basson",   "bassoon",   "cromorn",     "krumm",   "cremona",
                           "kromh",   "dulzian", "dulciaan", "dulcian ",  "regal",       "schalm",  "chalum",
                           "humana",  "humaine", "tuba",     "cornopean", "anglais",     "ophicl",  "rankett",
                           "sordun",  "zink",    "chamade",  "musette",   "french horn", "bassett", "reed"});
}

bool isLetter(char c) {
    return (c & 0x80) != 0 || ((c | 32) >= 'a' && (c | 32) <= 'z');
}

/// A caption is broken into lines with blanks and hyphens, and may be no more than a pitch or a mark.
std::string nameOnKnob(const Control& control) {
    if (std::ranges::none_of(control.caption, isLetter) ||
        spokenForm(control.caption) == spokenForm(control.name))
        return control.name;
    std::string name;
    for (const char c : control.caption) {
        if (isLetter(c) && name.size() > 2 && name.ends_with("- ") && isLetter(name[name.size() - 3]))
            name.resize(name.size() - ((c & 32) == (name[name.size() - 3] & 32) || (c & 0x80) != 0 ? 2 : 1));
        if (c != ' ' || !name.ends_with(' '))
            name += c;
    }
    return name;
}

/// The lowest and the highest note on which it has pipes.
std::pair<int, int> compassOf(const Organ& organ, const Drawstop& drawstop) {
    std::pair compass(INT_MAX, INT_MIN);
    for (const Stop& stop : organ.stops)
        if (std::ranges::binary_search(drawstop.works, stop.control))
            for (const auto& reach : stop.ranks)
                for (int step = 0; step < reach.count; ++step)
                    if (const int note = organ.manuals[stop.manual].firstNote + reach.firstKey + step;
                        organ.ranks[reach.rank].pipes[reach.firstPipe + step] != none)
                        compass = {std::min(compass.first, note), std::max(compass.second, note)};
    return compass;
}

/// Drawstops of one name in one division are the parts of a divided stop, or have captions that say too
/// little.
void tellApart(const Organ& organ, const std::vector<Drawstop*>& namesakes) {
    std::multimap<std::pair<int, int>, Drawstop*> parts;
    for (Drawstop* drawstop : namesakes)
        parts.emplace(compassOf(organ, *drawstop), drawstop);
    const auto overlaps = [](const auto& lower, const auto& upper) {
        return lower.first.second >= upper.first.first;
    };
    const bool divided = std::ranges::all_of(namesakes, &Drawstop::speaks) &&
                         parts.rbegin()->first.first != INT_MAX &&
                         std::ranges::adjacent_find(parts, overlaps) == parts.end();
    for (const auto& [compass, drawstop] : parts) {
        if (!divided)
            drawstop->name = organ.controls[drawstop->control].name;
        else if (parts.size() == 2)
            drawstop->name += drawstop == parts.begin()->second ? " Bass" : " Treble";
        else
            drawstop->name += " " + noteName(compass.first) + "-" + noteName(compass.second);
    }
}

} // namespace

void nameDrawstops(Organ& organ) {
    for (Rank& rank : organ.ranks)
        rank.reed = isReedName(rank.name + " ");
    std::map<std::pair<int, std::string>, std::vector<Drawstop*>> byName;
    std::map<std::string, int> owners; // a label that the first release gave stays that control's
    for (Drawstop& drawstop : organ.drawstops) {
        const Control& control = organ.controls[drawstop.control];
        drawstop.name = nameOnKnob(control);
        if (drawstop.speaks() && isReedName(drawstop.name + " " + control.name))
            drawstop.kind = Drawstop::Kind::reed;
        if (!drawstop.hidden)
            byName[{drawstop.manual, spokenForm(drawstop.name)}].push_back(&drawstop);
        owners.emplace(foldName(drawstop.formerLabel), drawstop.control);
    }
    for (const auto& [name, namesakes] : byName)
        if (namesakes.size() > 1)
            tellApart(organ, namesakes);
    std::map<std::string, int> uses;
    for (Drawstop& drawstop : organ.drawstops) {
        const auto plain =
            (drawstop.manual == none ? "" : organ.manuals[drawstop.manual].name + "/") + drawstop.name;
        drawstop.label = plain;
        while (owners.try_emplace(foldName(drawstop.label), drawstop.control).first->second !=
               drawstop.control)
            drawstop.label = plain + " #" + std::to_string(1 + ++uses[foldName(plain)]);
    }
}

} // namespace pallet::layout
