#include "sets/hauptwerk/Pistons.h"

#include "base/Limits.h"
#include "base/Numbers.h"

namespace pallet::hauptwerk {
namespace {

constexpr int setterCode = 12, generalCancelCode = 100, firstDivisionalCode = 200, pastDivisionalCodes = 1000;
enum CombinationType : std::uint8_t { generalType = 2, crescendoType = 4, generalCancelType = 6 };

bool isGeneralCode(int code) {
    return code >= generalCancelCode && code < firstDivisionalCode;
}

} // namespace

Pistons::Pistons(const Tables& definition, Network& wiring, Logic& switching, const Levels& levers,
                 Organ& built)
    : tables(definition), network(wiring), logic(switching), levels(levers), organ(built),
      combinations(tables, "Combination") {
    readCombinations();
    for (const Combination& own : combinations.items)
        if (logic.isOnTheConsole(own.button))
            addCombination(own);
    addReversibles();
    for (int index = 0; index < network.switches.size(); ++index)
        if (network.switches[index].code == setterCode)
            targets[logic.leaderOf(index)] = {MidiTarget::Kind::set};
    tables.forEach("_General", [&](const Row& row) {
        if (const int index = network.switches.find(row.id("- SpecialObjects_MasterCaptureSwitchID"));
            index != none)
            targets[logic.leaderOf(index)] = {MidiTarget::Kind::set};
    });
    for (const auto& [button, target] : targets)
        roles.insert(button);
    for (int index = 0; index < network.switches.size(); ++index)
        if (logic.leaderOf(index) == index && !hasRole(index) && logic.isButton(index) &&
            (logic.isOnTheConsole(index) || levels.moves.contains(index)))
            addByTrial(index);
}

void Pistons::readCombinations() {
    tables.forEach("Combination", [&](const Row& row) {
        combinations.add(row.id("a CombinationID"),
                         {network.switches.find(row.id("c ActivatingSwitchID")),
                          row.id("g CombinationTypeCode"), row.flag("d CanEngageControlledSwitches", true),
                          row.flag("e CanDisengageControlledSwitches", true),
                          row.flag("f AllowsCapture", true)});
    });
    tables.forEach("CombinationElement", [&](const Row& row) {
        const int combination = combinations.find(row.id("b CombinationID")),
                  controlled = network.switches.find(row.id("c ControlledSwitchID"));
        if (combination != none && controlled != none)
            combinations[combination].elements.push_back(
                {controlled, network.switches.find(row.id("d CapturedSwitchID")),
                 row.flag("e InitialStoredStateIsEngaged") != row.flag("f InvertStoredStateWhenActivating")});
    });
    std::erase_if(combinations.items, [](const Combination& own) { return own.button == none; });
    std::ranges::stable_sort(combinations.items, {}, [&](const Combination& own) {
        return std::pair(!own.captures, logic.codeOf(own.button));
    });
}

std::multimap<int, Network::Turn> Pistons::recalls() const {
    std::multimap<int, Network::Turn> all;
    for (const Combination& own : combinations.items)
        for (const Element& element : own.elements)
            if (element.on ? own.engages : own.disengages)
                all.emplace(own.button, Network::Turn{element.controlled, element.on});
    return all;
}

int Pistons::inputBehind(int index) const {
    const int control = index != none ? logic.known(index) : none;
    return control != none && organ.controls[control].isInput() && organ.controls[control].displayed ? control
                                                                                                     : none;
}

int Pistons::codedManual(int button) const {
    const int code = logic.codeOf(button);
    return code >= firstDivisionalCode && code < pastDivisionalCodes ? organ.manualIndex(code / 100 - 2)
                                                                     : none;
}

void Pistons::store(Made made, Piston::Kind kind, int manual) {
    Piston& piston = made.piston;
    piston.name = logic.formerNameOf(made.button);
    piston.number = counts[{kind, manual}]++;
    piston.stored = {piston.name, kind, manual, piston.number};
    roles.insert(logic.leaderOf(made.button));
    pistons.push_back(std::move(made));
    tables.insistWithin(pistons.size(), limits::pistons, "pistons");
}

/// This decides the names that combinations and bindings are saved under, so it must never change.
void Pistons::addCombination(const Combination& own) {
    std::set<int> manuals;
    bool blank = true;
    for (const Element& element : own.elements)
        if (const int control = inputBehind(element.controlled); control != none) {
            manuals.insert(organ.controls[control].manual);
            blank &= !element.on;
        }
    const int manual = isGeneralCode(logic.codeOf(own.button))           ? none
                       : manuals.size() == 1 && organ.manuals.size() > 1 ? *manuals.begin()
                                                                         : codedManual(own.button);
    if (blank && !own.captures && manual == none) {
        targets[logic.leaderOf(own.button)] = {MidiTarget::Kind::cancel};
        cancels.push_back(&own);
    } else {
        store({own.button, {}, &own}, manual == none ? Piston::Kind::general : Piston::Kind::divisional,
              manual);
    }
}

void Pistons::addReversibles() {
    std::map<int, Piston> found;
    for (const Link& link : network.links)
        if (const int control = link.onStart == Link::toggle && logic.isButton(link.source)
                                    ? inputBehind(link.destination)
                                    : none;
            control != none)
            found[logic.leaderOf(link.source)].settings.push_back({control, true});
    for (const int button : levels.directMovers)
        found.try_emplace(button);
    for (auto& [button, piston] : found) {
        piston.kind = Piston::Kind::reversible;
        store({button, std::move(piston)}, Piston::Kind::reversible, none);
    }
}

/// A button that sets, resets or toggles knobs, or moves sliders, by way of any other switches.
void Pistons::addByTrial(int button) {
    std::map<int, bool> settings, toggled;
    for (const auto& [index, engaged] : network.tryButton(logic.handleOf(button)))
        for (const int out : network.switches[index].linksOut) {
            const Link& link = network.links[out];
            const int control = inputBehind(link.destination),
                      action = engaged == link.sourceState ? link.onStart : link.onEnd;
            if (control == none || link.follows() || link.opposes() ||
                (link.condition != none && network.switches[link.condition].engaged != link.conditionState))
                continue;
            if (action >= Link::engage && action <= Link::toggle)
                (action == Link::toggle ? toggled : settings)[control] = action != Link::disengage;
        }
    Piston piston{.kind = settings.empty() ? Piston::Kind::reversible : Piston::Kind::general,
                  .locked = !settings.empty()};
    for (const auto& [control, on] : settings.empty() ? toggled : settings)
        piston.settings.push_back({control, on});
    if (!settings.empty() && (!toggled.empty() || levels.moves.contains(button)))
        tables.leaveOut("what a button toggles or slides besides the knobs that it sets");
    if (!piston.settings.empty() || levels.moves.contains(button))
        store({button, std::move(piston)}, Piston::Kind::reversible,
              none); // which puts it after all the others
}

/// A divisional may have couplers and tremulants of other divisions, so its stops tell.
int Pistons::manualOf(const Combination& own) const {
    if (isGeneralCode(logic.codeOf(own.button)) || own.type == generalType || own.type == generalCancelType)
        return none;
    std::set<int> controls, within, all;
    for (const Element& element : own.elements)
        controls.insert({inputBehind(element.controlled), inputBehind(element.captured)});
    for (const Drawstop& drawstop : organ.drawstops)
        if (drawstop.speaks()) {
            all.insert(drawstop.manual);
            if (controls.contains(drawstop.control))
                within.insert(drawstop.manual);
        }
    return within.size() == 1 && all.size() > 1 ? *within.begin() : codedManual(own.button);
}

void Pistons::fill(Made& made) const {
    Piston& piston = made.piston;
    const int leader = logic.leaderOf(made.button);
    piston.order = logic.idOf(leader);
    if (made.combination == nullptr) {
        if (const auto moves = levels.moves.find(leader);
            moves != levels.moves.end() && piston.kind == Piston::Kind::reversible)
            piston.moves = moves->second;
        if (piston.kind == Piston::Kind::reversible && piston.settings.size() == 1)
            piston.manual = organ.controls[piston.settings[0].control].manual;
        return;
    }
    const Combination& own = *made.combination;
    piston.manual = piston.stored->manual != none ? piston.stored->manual : manualOf(own);
    piston.kind = piston.manual == none ? Piston::Kind::general : Piston::Kind::divisional;
    piston.locked = !own.captures;
    piston.hidden = own.type == crescendoType && !logic.isClickable(leader);
    if (const int code = logic.codeOf(leader); code != 0)
        piston.order = code - INT32_MAX; // before those that have none
    for (const Element& element : own.elements)
        if (const int control = inputBehind(element.controlled),
            knob = control != none ? control : inputBehind(element.captured);
            knob != none)
            piston.settings.push_back({knob, element.on});
    const bool blank = std::ranges::none_of(piston.settings, &Piston::Setting::on);
    piston.cancels = blank && !own.captures;
    std::erase_if(piston.settings, [&](const Piston::Setting& setting) {
        return (blank && own.captures) || !(setting.on ? own.engages : own.disengages);
    });
}

void Pistons::finish() {
    for (const Combination* cancel : cancels)
        if (manualOf(*cancel) != none) {
            targets.erase(logic.leaderOf(cancel->button));
            store({cancel->button, {}, cancel}, Piston::Kind::reversible, none);
        }
    std::ranges::stable_sort(pistons, {}, [](const Made& made) { return made.piston.stored->kind; });
    for (Made& made : pistons) {
        fill(made);
        if (MidiTarget& target = targets[logic.leaderOf(made.button)]; target.kind != MidiTarget::Kind::set)
            target = {MidiTarget::Kind::piston, countOf(organ.pistons)};
        buttons.push_back(made.button);
        organ.pistons.push_back(std::move(made.piston));
    }
}

} // namespace pallet::hauptwerk
