#include "player/ConsoleSetUp.h"

#include "player/BindingList.h"

namespace pallet {
namespace {

constexpr int pedalStep = 5, setUpSteps = pedalStep + 5;

std::string partAt(int step) {
    return step == pedalStep  ? "pedal"
           : step < pedalStep ? "manual " + std::to_string(step + 1)
                              : "shoe " + std::to_string(step - pedalStep);
}

/// What such a part works on this organ; nothing if it has none.
MidiTarget targetOf(const Console& console, const std::string& part) {
    const Organ& organ = console.organ;
    for (const auto& [kind, count] : {std::pair(MidiTarget::Kind::keyboard, countOf(organ.manuals)),
                                      std::pair(MidiTarget::Kind::swell, countOf(organ.enclosures))})
        for (int index = 0; index < count; ++index)
            if (console.names().shared({kind, index}) == part)
                return {kind, index};
    return {};
}

std::string questionAt(int step, const Console& console) {
    constexpr std::array places{"lowest", "second", "third", "fourth", "fifth"};
    const std::string works = console.handles.title(targetOf(console, partAt(step)));
    const std::string question = step > pedalStep ? "Shut " + partAt(step) + ", and then open it fully."
                                 : step == pedalStep
                                     ? "Press a key on the pedal."
                                     : "Press a key on " + partAt(step) + ", your " + places[step] +
                                           " keyboard" + (step > 0 ? " from the bottom." : ".");
    return question + (works.empty() ? " This organ has none, but others may."
                                     : std::string(" On this organ it ") +
                                           (step > pedalStep ? "moves " : "plays ") + works + ".");
}

} // namespace

std::vector<ConsolePart> consoleParts(const Console& console, const NamedBindings& further,
                                      const std::string& asked) {
    std::vector<ConsolePart> parts;
    for (int step = 0; step < setUpSteps; ++step) {
        std::string name = partAt(step);
        const MidiTarget target = targetOf(console, name);
        const bool isKeyboard = target.kind == MidiTarget::Kind::keyboard, isAsked = name == asked;
        const bool isUsed =
            target != MidiTarget{} && !(isKeyboard && console.organ.manuals[target.index].helper);
        const MidiBindings own = isUsed                   ? console.midi.bindingsOf(target)
                                 : further.contains(name) ? further.at(name)
                                                          : MidiBindings();
        if (!isUsed && !isAsked && own.empty())
            continue;
        name[0] = static_cast<char>(name[0] - 'a' + 'A');
        const std::string usual = !isUsed      ? ""
                                  : isKeyboard ? describeChannels(console.midi.channelsOf(target.index))
                                               : "controller 11";
        parts.push_back({name, isUsed ? console.handles.title(target) : "",
                         !own.empty()    ? own.front().description()
                         : usual.empty() ? ""
                                         : "Any device: " + usual,
                         !own.empty(), isAsked});
    }
    return parts;
}

ConsoleSetUp::ConsoleSetUp(const UserFiles& userFiles, WorkKeeper& kept, std::shared_ptr<LiveConsole> open)
    : files(userFiles), keeper(kept), console(std::move(open)), now{.shared = files.preferences().bindings} {
    console->midi.takeLearnt();
    ask(0);
}

ConsoleSetUp::~ConsoleSetUp() {
    if (console->midi.learning().index == none) // and not a lesson that the player has begun since
        console->midi.learn({});
}

void ConsoleSetUp::ask(int step) {
    using Kind = MidiTarget::Kind;
    now.step = step;
    for (int each = 0; each < setUpSteps; ++each)
        if (const MidiTarget target = targetOf(*console, partAt(each)); target != MidiTarget{})
            now.own[target] = console->midi.bindingsOf(target);
    console->midi.learn({step >= setUpSteps ? Kind::nothing
                         : step > pedalStep ? Kind::swell
                                            : Kind::keyboard,
                         none});
}

void ConsoleSetUp::skip() {
    answered.push_back(now);
    ask(now.step < pedalStep ? pedalStep : now.step == pedalStep ? now.step + 1 : setUpSteps);
}

void ConsoleSetUp::back() {
    if (answered.empty())
        return;
    const Question last = answered.back();
    answered.pop_back();
    const std::string cause = "Taking back " + partAt(last.step);
    keeper.with(*console, [&](WorkTracker& tracker) { // as an edit of this organ alone
        for (const auto& [target, own] : last.own)
            if (own != console->midi.bindingsOf(target))
                console->midi.bind(target, own);
        tracker.noteEdit(cause, subjects::midi);
    });
    keep(cause, last.shared);
    now.taken = last.taken;
    ask(last.step);
}

void ConsoleSetUp::keep(const std::string& cause, const NamedBindings& shared) {
    Change change = Change::now(cause);
    change.after = changesBetween(sharedWorkOf({.bindings = now.shared}), sharedWorkOf({.bindings = shared}));
    now.shared = shared;
    if (!change.after.empty())
        files.commit(files.organAt(console->instrument->location), std::move(change), false);
}

/// A keyboard that an earlier set-up gave to another part would otherwise play both.
void ConsoleSetUp::take(const MidiBindings& learnt) {
    answered.push_back(now);
    now.taken.push_back(learnt.front());
    NamedBindings shared = now.shared;
    for (int step = 0; step < setUpSteps; ++step) {
        const std::string part = partAt(step);
        const MidiTarget target = targetOf(*console, part);
        if (step == now.step)
            shared[part] = learnt;
        else if (shared.contains(part) && shared.at(part) == learnt)
            shared.erase(part);
        if (target != MidiTarget{} && (step == now.step || console->midi.bindingsOf(target) == learnt))
            console->midi.bind(target, step == now.step ? learnt : MidiBindings());
    }
    keep("Setting up " + partAt(now.step), shared);
}

std::string ConsoleSetUp::keepUp() {
    if (const auto learnt = console->midi.takeLearnt()) {
        const bool again =
            std::ranges::count(now.taken, learnt->second.front()) > 0; // a second key of the last keyboard
        if (!again)
            take(learnt->second);
        ask(again ? now.step : now.step + 1);
    }
    const MidiTarget listening = console->midi.learning();
    return listening.kind == MidiTarget::Kind::nothing || listening.index != none
               ? ""
               : questionAt(now.step, *console);
}

std::vector<ConsolePart> ConsoleSetUp::parts() const {
    return consoleParts(*console, now.shared, partAt(now.step));
}

} // namespace pallet
