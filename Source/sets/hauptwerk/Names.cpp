#include "sets/hauptwerk/Names.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/layout/FirstRelease.h"

#include <sstream>

namespace pallet::hauptwerk {
namespace {

/// Where the bracket opens that the name was cut short in.
std::size_t openBracketIn(const std::string& name) {
    std::vector<std::size_t> open;
    for (std::size_t at = 0; at < name.size(); ++at)
        if (name[at] == '(' || name[at] == '[')
            open.push_back(at);
        else if ((name[at] == ')' || name[at] == ']') && !open.empty())
            open.pop_back();
    return open.empty() ? std::string::npos : open.front();
}

std::string cutAt(const std::string& name, std::size_t end) {
    const auto kept = trim(std::string_view(name).substr(0, end));
    return kept.empty() ? name : std::string(kept);
}

/// "2. manual", "Keyboard no. 1", "III".
bool isOnlyANumber(const std::string& name) {
    constexpr std::string_view idle =
        " manual manuals manuale manuaal manuał manuál manuel man keyboard kbd "
        "keys klavier klaviatur clavier tastiera "
        "teclado division div no nr number st nd rd th e er eme first second "
        "third fourth fifth i ii iii iv v vi vii one two three four five ème ère klawiatura console main ";
    std::string spaced = lowerAscii(name);
    std::ranges::replace_if(
        spaced, [](char c) { return (c & 0x80) == 0 && (c < 'a' || c > 'z'); }, ' ');
    std::istringstream words(spaced);
    for (std::string word; words >> word;)
        if (idle.find(' ' + word + ' ') == std::string_view::npos)
            return false;
    return true;
}

void nameManuals(Organ& organ, const Keyboards& keyboards) {
    for (const Keyboards::Keyboard& keyboard : keyboards.keyboards.items) {
        if (!keyboard.real)
            continue;
        const auto& divisions = keyboards.divisions.items;
        const auto own = std::ranges::find(divisions, keyboard.manual, &Keyboards::Division::manual);
        Manual& manual = organ.manuals[keyboard.manual];
        std::string rest = lowerAscii(withoutHalfBracket(manual.name));
        if (const auto word = rest.find("pedal"); word != std::string::npos && manual.name != "Pedal")
            rest.erase(word, 5);
        if (own != divisions.end() && isOnlyANumber(rest) &&
            (!isOnlyANumber(own->name) || manual.name.empty()))
            manual.name = own->name;
    }
    for (Manual& manual : organ.manuals)
        manual.name = withoutHalfBracket(manual.name);
}

} // namespace

std::string withoutHalfBracket(const std::string& name) {
    return withBracketClosed(cutAt(name, openBracketIn(name))); // it may be nothing but that bracket
}

std::string withBracketClosed(const std::string& name) {
    const std::size_t open = openBracketIn(name);
    return open == std::string::npos ? name : name + (name[open] == '(' ? ")" : "]");
}

Names::Names(const Tables& tables, const Network& wiring, Logic& switching,
             const std::map<int, std::string>& captions)
    : network(wiring), logic(switching), texts(captions) {
    tables.forEach("DisplayPage", [&](const Row& row) { pages.insert(spokenForm(row.text("b Name"))); });
}

std::string Names::withoutPage(std::string name) const {
    name = withoutHalfBracket(name);
    const auto open = name.rfind('(');
    const bool namesAPage = open != std::string::npos && name.ends_with(')') &&
                            pages.contains(spokenForm(name.substr(open + 1, name.size() - open - 2)));
    return namesAPage ? cutAt(name, open) : name;
}

std::string Names::ofSwitch(int index) const {
    const auto& all = logic.twinsOf(index);
    if (std::ranges::any_of(all, [&](int twin) { return texts.contains(network.switches[twin].picture); }))
        return logic.formerNameOf(index);
    const std::string& stated = network.switches[logic.masterOf(index)].name;
    std::string name = withoutPage(stated);
    // A bracket that all its twins have is part of its name, and else it is that twin's page.
    const auto beginsSo = [&](int twin) { return network.switches[twin].name.starts_with(name); };
    if (name == stated && name.ends_with(')') && !std::ranges::all_of(all, beginsSo))
        name = cutAt(name, name.rfind(" ("));
    const bool hasRole = logic.isButton(index) || (!name.empty() && name[0] >= '0' && name[0] <= '9');
    if (const auto colon = name.rfind(": "); hasRole && colon != std::string::npos)
        name.erase(0, colon + 2);
    return name.empty() ? logic.formerNameOf(index) : withoutRole(std::string(trim(name)));
}

void Names::giveTo(Organ& organ, const Keyboards& keyboards, const std::vector<int>& buttons) const {
    organ.former = formerNamesOf(organ);
    nameManuals(organ, keyboards);
    std::map<std::pair<int, std::string>, int> uses;
    for (const auto& [control, index] : logic.switchOfInput)
        ++uses[{organ.controls[control].manual, organ.controls[control].name = ofSwitch(index)}];
    for (const auto& [control, index] :
         logic.switchOfInput) { // what is left of its bracket may tell "bass" from "treble"
        Control& own = organ.controls[control];
        const std::string& stated = network.switches[logic.masterOf(index)].name;
        if (const auto open = openBracketIn(stated);
            uses[{own.manual, own.name}] > 1 && open != std::string::npos && open > 0)
            own.name += " " + withBracketClosed(stated.substr(open));
    }
    uses.clear();
    for (std::size_t index = 0; index < buttons.size(); ++index) {
        Piston& piston = organ.pistons[index];
        piston.name = ofSwitch(buttons[index]);
        ++uses[{piston.manual, piston.name}];
    }
    for (Piston& piston : organ.pistons) // what stood before its colon may be all that tells what it is
        if (uses[{piston.manual, piston.name}] > 1 ||
            (piston.isMixers() && characters(piston.name).size() <= 3))
            piston.name = withoutPage(piston.asStored().name);
    for (Enclosure& enclosure : organ.enclosures)
        enclosure.name = withoutPage(enclosure.name);
    for (Rank& rank : organ.ranks) // what is left of its bracket may be all that tells it from another
        rank.name = withBracketClosed(rank.name);
}

void orderDrawstops(const Tables& tables, const Network& network, Logic& logic, Organ& organ) {
    constexpr int unknown = INT32_MAX;
    std::map<int, std::pair<int, int>> stated; // the lowest ID and hinted code of the stops on each control
    tables.forEach("Stop", [&](const Row& row) {
        const int index = network.switches.find(row.id("d ControllingSwitchID")),
                  hint = row.id("e Hint_DefaultAssignmentCodeOfAssocInputOutputSwitch");
        auto& [id, code] =
            stated.try_emplace(index != none ? logic.known(index) : none, unknown, unknown).first->second;
        id = std::min(id, row.id("a StopID"));
        code = std::min(code, hint != 0 ? hint : unknown);
    });
    // A stop's switch may lie behind ventils and tremulants, so it goes to the one speaking knob that it
    // depends on.
    std::vector<std::set<int>> knobs(organ.controls.size());
    std::map<int, std::pair<int, int>> ofKnobs;
    for (const Drawstop& drawstop : organ.drawstops)
        knobs[drawstop.control] = drawstop.speaks() ? std::set{drawstop.control} : std::set<int>();
    for (int control = 0; control < countOf(knobs); ++control) {
        for (const int input : organ.controls[control].inputs)
            if (knobs[control].size() < 2)
                knobs[control].insert(knobs[input].begin(), knobs[input].end());
        if (const auto own = stated.find(control); own != stated.end() && knobs[control].size() == 1) {
            auto& [id, code] = ofKnobs.try_emplace(*knobs[control].begin(), own->second).first->second;
            id = std::min(id, own->second.first);
            code = std::min(code, own->second.second);
        }
    }
    std::map<std::pair<unsigned, Drawstop::Kind>, std::vector<std::pair<std::array<int, 3>, Drawstop*>>>
        groups;
    for (Drawstop& drawstop : organ.drawstops) {
        const int index = logic.switchOfInput.at(drawstop.control), code = logic.codeOf(index);
        const auto [id, hint] = ofKnobs.try_emplace(drawstop.control, unknown, unknown).first->second;
        groups[{drawstop.hidden ? UINT32_MAX : drawstop.manual + 1, drawstop.kind}].push_back(
            {{code != 0 ? code : hint, id, logic.idOf(index)}, &drawstop});
    }
    int order = 0;
    for (auto& [group, members] : groups) {
        for (const std::size_t key : {0, 1})
            if (std::ranges::any_of(members,
                                    [&](const auto& member) { return member.first[key] == unknown; }))
                for (auto& member : members)
                    member.first[key] = 0;
        std::ranges::stable_sort(members, {}, [](const auto& member) { return member.first; });
        for (const auto& member : members)
            member.second->order = ++order;
    }
}

} // namespace pallet::hauptwerk
