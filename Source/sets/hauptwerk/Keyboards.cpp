#include "sets/hauptwerk/Keyboards.h"

namespace pallet::hauptwerk {

Keyboards::Keyboards(const Tables& tables, Network& network)
    : keyboards(tables, "Keyboard"), divisions(tables, "Division") {
    constexpr int lastNote = midiNotes - 1, furthest = 100'000;
    tables.forEach("Division",
                   [&](const Row& row) { divisions.add(row.id("a DivisionID"), {row.text("b Name")}); });
    tables.forEach("Keyboard", [&](const Row& row) {
        const int first = row.integer("i KeyGen_MIDINoteNumberOfFirstKey", 0, lastNote, 36);
        std::array<Drawing, layouts.size()> drawings{};
        std::ranges::transform(layouts, drawings.begin(), [&](const Layout& layout) {
            return Drawing{row.id(layout.keyImages), row.integer(layout.keysLeft, -furthest, furthest, 0),
                           row.integer(layout.keysTop, -furthest, furthest, 0)};
        });
        keyboards.add(row.id("a KeyboardID"),
                      {row.text("b Name"), row.id("d DefaultInputOutputKeyboardAsgnCode"),
                       divisions.find(row.id("x Hint_PrimaryAssociatedDivisionID")), first,
                       row.integer("h KeyGen_NumberOfKeys", 0, midiNotes - first, 0),
                       row.flag("e AccessibleForInput", true), row.id("k KeyGen_DisplayPageID"), drawings});
    });
    for (const bool isKey : {true, false})
        tables.forEach(isKey ? "KeyboardKey" : "DivisionInput", [&](const Row& row) {
            const int owner =
                isKey ? keyboards.find(row.id("a KeyboardID")) : divisions.find(row.id("a DivisionID"));
            const int index = network.switches.find(row.id("b SwitchID")),
                      note = row.integer("c NormalMIDINoteNumber", 0, lastNote, 60);
            if (owner == none || index == none)
                return;
            (isKey ? keyboards[owner].switches : divisions[owner].switches)[note] = index;
            nodes.try_emplace(index, Node{isKey ? Node::Kind::key : Node::Kind::input, owner, note});
            network.switches[index].isKey = true;
        });
    for (Keyboard& keyboard : keyboards.items)
        if (!keyboard.switches.empty()) {
            keyboard.firstNote = keyboard.switches.begin()->first;
            keyboard.keys = keyboard.switches.rbegin()->first - keyboard.firstNote + 1;
        }
    tables.forEach("KeyAction", [&](const Row& row) {
        const int source = keyboards.find(row.id("a SourceKeyboardID")),
                  condition = row.id("f ConditionSwitchID"), type = row.id("h ActionTypeCode");
        const int notes = row.integer("m NumberOfKeys", 0, midiNotes, 61);
        Action action{keyboards.find(row.id("c DestKeyboardID")),
                      divisions.find(row.id("d DestDivisionID")),
                      network.switches.find(condition),
                      row.flag("g ConditionSwitchLinkIfEngaged"),
                      type == 2   ? Coupler::Kind::bass
                      : type == 3 ? Coupler::Kind::melody
                                  : Coupler::Kind::normal,
                      row.integer("l MIDINoteNumOfFirstSourceKey", 0, lastNote, 36),
                      notes > 0 ? notes : midiNotes,
                      row.integer("n MIDINoteNumberIncrement", -lastNote, lastNote, 0)};
        if (constexpr int lowestKey = 24;
            isTrap(type)) // the increment is that note, unless it is too low to be one
            action.onlyNote =
                std::clamp(action.shift + (action.shift < lowestKey ? action.firstNote : 0), 0, lastNote);
        action.onKeyUp = row.id("i ActionEffectCode") == strikesOnKeyUp;
        if (row.id("i ActionEffectCode") >= repeats)
            tables.leaveOut("the plucking or repeating of a coupler, which holds its notes instead");
        if (source != none && (action.keyboard != none || action.division != none) &&
            (condition == 0 || action.condition != none))
            keyboards[source].actions.push_back(action);
    });
}

Keyboards::Node Keyboards::nodeOf(int index) const {
    const auto found = nodes.find(index);
    return found != nodes.end() ? found->second : Node{Node::Kind::other, index, 0};
}

int Keyboards::switchOf(const Node& node) const {
    if (node.kind == Node::Kind::other)
        return node.owner;
    const auto& switches =
        node.kind == Node::Kind::key ? keyboards[node.owner].switches : divisions[node.owner].switches;
    const auto found = switches.find(node.note);
    return found != switches.end() ? found->second : none;
}

} // namespace pallet::hauptwerk
