#include "player/ConsoleSetUp.h"

namespace pallet {

ConsoleSetUp::ConsoleSetUp(const UserFiles& userFiles, std::shared_ptr<LiveConsole> open)
    : files(userFiles), console(std::move(open)) {
    console->midi.takeLearnt();
    ask(0);
}

void ConsoleSetUp::ask(int next) {
    using Kind = MidiTarget::Kind;
    step = next;
    console->midi.learn({step >= steps      ? Kind::nothing
                         : step > pedalStep ? Kind::swell
                                            : Kind::keyboard,
                         none});
}

void ConsoleSetUp::skip() {
    ask(step < pedalStep ? pedalStep : step == pedalStep ? step + 1 : steps);
}

std::string ConsoleSetUp::partName() const {
    return step == pedalStep  ? "pedal"
           : step < pedalStep ? "manual " + std::to_string(step + 1)
                              : "shoe " + std::to_string(step - pedalStep);
}

std::string ConsoleSetUp::keepUp() {
    if (const auto learnt = console->midi.takeLearnt()) {
        const bool again =
            std::ranges::count(taken, learnt->second.front()) > 0; // a second key of the last keyboard
        if (!again) {
            taken.push_back(learnt->second.front());
            Change change = Change::now("Setting up " + partName());
            change.after = sharedWorkOf({.bindings = {{partName(), learnt->second}}});
            files.commit(files.organAt(console->instrument->location), std::move(change), false);
            const PartNames& names = console->names();
            for (const MidiTarget target : console->handles.all())
                if (names.shared(target) == partName())
                    console->midi.bind(target, learnt->second);
        }
        ask(again ? step : step + 1);
    }
    if (console->midi.learning().kind == MidiTarget::Kind::nothing)
        return {};
    return step > pedalStep
               ? "Shut " + partName() + ", and then open it fully."
               : "Press a key on " + std::string(step == pedalStep ? "the " : "") + partName() + ".";
}

} // namespace pallet
