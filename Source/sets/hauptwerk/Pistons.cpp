#include "sets/hauptwerk/Pistons.h"

#include "base/Limits.h"
#include "base/Numbers.h"

#include <set>

namespace pallet::hauptwerk {
namespace {

class PistonMaker {
public:
    PistonMaker(const Tables& definition, const Network& wiring, Logic& switching, Organ& built)
        : tables(definition), network(wiring), logic(switching), organ(built) {}

    void addCombinations() {
        Indexed<Combination> combinations(tables, "Combination");
        tables.forEach("Combination", [&](const Row& row) {
            combinations.add(row.id("a CombinationID"),
                             {network.switches.find(row.id("c ActivatingSwitchID")),
                              row.flag("d CanEngageControlledSwitches", true),
                              row.flag("e CanDisengageControlledSwitches", true),
                              row.flag("f AllowsCapture", true)});
        });
        tables.forEach("CombinationElement", [&](const Row& row) {
            const int combination = combinations.find(row.id("b CombinationID"));
            const int control = inputBehind(network.switches.find(row.id("c ControlledSwitchID")));
            if (combination != none && control != none)
                combinations[combination].settings.push_back(
                    {control, row.flag("e InitialStoredStateIsEngaged") !=
                                  row.flag("f InvertStoredStateWhenActivating")});
        });
        const auto isOnTheConsole = [&](int index) {
            return index != none &&
                   (logic.codeOf(index) != 0 || std::ranges::any_of(logic.twinsOf(index), [&](int twin) {
                        return network.switches[twin].clickable;
                    }));
        };
        std::erase_if(combinations.items,
                      [&](const Combination& own) { return !isOnTheConsole(own.button); });
        std::ranges::stable_sort(combinations.items, {}, [&](const Combination& own) {
            return std::pair(!own.captures, logic.codeOf(own.button));
        });
        for (Combination& own : combinations.items)
            add(std::move(own));
    }

    void addReversibles(const Levels& levels) {
        std::map<int, Piston> found;
        for (const Link& link : network.links)
            if (const int control = link.onStart == Link::toggle && logic.isButton(link.source)
                                        ? inputBehind(link.destination)
                                        : none;
                control != none)
                found[logic.leaderOf(link.source)].settings.push_back({control, true});
        for (const auto& [button, moves] : levels.moves)
            found[button].moves = moves;
        for (auto& [button, piston] : found) {
            piston.kind = Piston::Kind::reversible;
            place(button, std::move(piston));
        }
    }

    std::map<int, MidiTarget> finish() {
        tables.insistWithin(pistons.size(), limits::pistons, "pistons");
        std::ranges::stable_sort(pistons, {}, [](const auto& entry) { return entry.second.kind; });
        for (auto& [button, piston] : pistons) {
            targets[button] = {MidiTarget::Kind::piston, countOf(organ.pistons)};
            organ.pistons.push_back(std::move(piston));
        }
        constexpr int setterCode = 12;
        for (int index = 0; index < network.switches.size(); ++index)
            if (network.switches[index].code == setterCode)
                targets[logic.leaderOf(index)] = {MidiTarget::Kind::set};
        tables.forEach("_General", [&](const Row& row) {
            if (const int index = network.switches.find(row.id("- SpecialObjects_MasterCaptureSwitchID"));
                index != none)
                targets[logic.leaderOf(index)] = {MidiTarget::Kind::set};
        });
        return std::move(targets);
    }

private:
    struct Combination {
        int button;
        bool engages, disengages, captures;
        std::vector<Piston::Setting> settings;
    };

    [[nodiscard]] int inputBehind(int index) const {
        const int control = index != none ? logic.known(index) : none;
        return control != none && organ.controls[control].isInput() ? control : none;
    }

    void place(int button, Piston piston) {
        piston.name = logic.formerNameOf(button);
        piston.number = counts[{piston.kind, piston.manual}]++;
        pistons.emplace_back(logic.leaderOf(button), std::move(piston));
    }

    void add(Combination own) {
        constexpr int generalCancel = 100, firstDivisional = 200, pastDivisionals = 1000;
        const int code = logic.codeOf(own.button);
        std::set<int> manuals;
        for (const auto& setting : own.settings)
            manuals.insert(organ.controls[setting.control].manual);
        const int coded =
            code >= firstDivisional && code < pastDivisionals ? organ.manualIndex(code / 100 - 2) : none;
        const int manual = code >= generalCancel && code < firstDivisional   ? none
                           : manuals.size() == 1 && organ.manuals.size() > 1 ? *manuals.begin()
                                                                             : coded;
        const bool blank = std::ranges::none_of(own.settings, &Piston::Setting::on);
        if (blank && !own.captures && manual == none) {
            targets[logic.leaderOf(own.button)] = {MidiTarget::Kind::cancel};
            return;
        }
        std::erase_if(own.settings, [&](const Piston::Setting& setting) {
            return (blank && own.captures) || !(setting.on ? own.engages : own.disengages);
        });
        place(own.button, {.kind = manual == none ? Piston::Kind::general : Piston::Kind::divisional,
                           .manual = manual,
                           .locked = !own.captures,
                           .settings = std::move(own.settings)});
    }

    const Tables& tables;
    const Network& network;
    Logic& logic;
    Organ& organ;
    std::vector<std::pair<int, Piston>> pistons; // each with its button
    std::map<std::pair<Piston::Kind, int>, int> counts;
    std::map<int, MidiTarget> targets;
};

} // namespace

std::map<int, MidiTarget> makePistons(const Tables& tables, const Network& network, Logic& logic,
                                      const Levels& levels, Organ& organ) {
    PistonMaker maker(tables, network, logic, organ);
    maker.addCombinations();
    maker.addReversibles(levels);
    return maker.finish();
}

} // namespace pallet::hauptwerk
