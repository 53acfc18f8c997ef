#pragma once

#include "sets/hauptwerk/Network.h"
#include "sets/hauptwerk/Twins.h"

#include <map>
#include <set>

namespace pallet::hauptwerk {

/// Less "Stop: " and the like.
std::string withoutRole(std::string name);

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

    /// From here on these buttons hold their switches on, and these switches are on at their stages. The
    /// controls made so far stay as they are.
    void revise(std::set<int> buttons, std::map<int, std::vector<Control::Stage>> stages);
    /// Whether the control depends on one of those.
    [[nodiscard]] bool isLate(int control) const { return late.contains(control); }
    /// The same control, but with each knob also on while a tutti that draws it is.
    int withTuttis(int control);

    /// The control that has been made of a switch, or `none`.
    [[nodiscard]] int known(int index) {
        const int leader = twins.leaderOf(index);
        return made[leader] != none || unrevised.empty() ? made[leader] : unrevised[leader];
    }
    /// Whether the player presses it, and it springs back.
    [[nodiscard]] bool isButton(int index);
    [[nodiscard]] bool isKnob(int index);
    /// Whether it can be clicked, or has a role that MIDI can be given for.
    [[nodiscard]] bool isOnTheConsole(int index) { return codeOf(index) != 0 || isClickable(index); }
    [[nodiscard]] bool isClickable(int index) { return anyTwin(index, std::mem_fn(&Switch::clickable)); }
    /// The twin that a hand moves, which may drive the others one way.
    [[nodiscard]] int handleOf(int index);
    [[nodiscard]] int leaderOf(int index) { return twins.leaderOf(index); }
    [[nodiscard]] const std::vector<int>& twinsOf(int index) { return members[twins.leaderOf(index)]; }
    /// The twin that has the plainest name.
    [[nodiscard]] int masterOf(int index);
    /// As the first release that read these sets gave it. Saved state goes by that, so it must never change.
    [[nodiscard]] std::string formerNameOf(int index);
    /// The lowest of its twins' IDs, which mostly run in the builder's order.
    [[nodiscard]] int idOf(int index);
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
    [[nodiscard]] bool isSmallTutti(int index);
    /// The knobs that plainly follow this one.
    [[nodiscard]] std::set<int> followersOf(int index);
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
    std::vector<int> made, unrevised; // for each leader
    std::set<int> heldButtons, late;
    std::set<int> specks; // the pictures that can hardly be clicked
    std::map<int, std::vector<Control::Stage>> staged;
    std::vector<int> widened; // for each control
    std::vector<bool> open;
    std::map<std::pair<Control::Function, std::vector<int>>, int> gates;
    std::optional<std::multimap<int, int>> movers; // for each leader, the knobs that were seen to change it
    int depth = 0;
};

} // namespace pallet::hauptwerk
