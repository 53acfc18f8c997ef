#pragma once

#include "sets/hauptwerk/Network.h"
#include "sets/hauptwerk/Twins.h"

#include <map>

namespace pallet::hauptwerk {

/// Turns the network's switches into the organ's controls, as they are asked for: those that the player moves
/// into inputs, and the rest into what is computed from them.
class Logic {
public:
    /// `captions` has the text on each picture, by its ID.
    Logic(const Tables& definition, Network& wiring, const std::map<int, std::string>& captions,
          Organ& built);

    /// A control that is on while the switch is in that state; `always` for no switch.
    int when(int index, bool engaged = true);
    int whenActive(const Link& link) {
        return allOf({when(link.source, link.sourceState), when(link.condition, link.conditionState)});
    }
    int allOf(std::vector<int> controls) { return combine(Control::Function::all, std::move(controls)); }
    int anyOf(std::vector<int> controls) { return combine(Control::Function::any, std::move(controls)); }
    int negation(int control);

    /// The control that has been made of a switch, or `none`.
    [[nodiscard]] int known(int index) { return made[twins.leaderOf(index)]; }
    /// Whether the player presses it, and it springs back.
    [[nodiscard]] bool isButton(int index);
    [[nodiscard]] bool isKnob(int index);
    /// The twin that a hand moves, which may drive the others one way.
    [[nodiscard]] int handleOf(int index);
    [[nodiscard]] int leaderOf(int index) { return twins.leaderOf(index); }
    [[nodiscard]] const std::vector<int>& twinsOf(int index) { return members[twins.leaderOf(index)]; }
    /// As the player sees it.
    [[nodiscard]] std::string nameOf(int index);
    /// The hint at its role; 0 for none.
    [[nodiscard]] int codeOf(int index);

    static constexpr int always = 0, never = 1;
    std::map<int, int> switchOfInput;

private:
    template <class Test>
    bool anyTwin(int index, Test test) {
        return std::ranges::any_of(twinsOf(index), [&](int twin) { return test(network.switches[twin]); });
    }
    [[nodiscard]] std::vector<const Link*> linksInto(int leader);
    [[nodiscard]] int shadowed(int leader);
    int compile(int leader);
    int input(int leader);
    int byTrial(int leader);
    int combine(Control::Function function, std::vector<int> controls);
    int gate(Control::Function function, std::vector<int> inputs);

    const Tables& tables;
    Network& network;
    const std::map<int, std::string>& texts;
    Organ& organ;
    Twins twins;
    std::vector<std::vector<int>> members;
    std::vector<int> made; // for each leader
    std::vector<bool> open;
    std::map<std::pair<Control::Function, std::vector<int>>, int> gates;
    std::optional<std::multimap<int, int>> movers; // for each leader, the knobs that were seen to change it
    int depth = 0;
};

} // namespace pallet::hauptwerk
