#include "organ/SwitchLogic.h"

#include <algorithm>

namespace pallet {

bool computedState(const Control& control, const ControlStates& states) {
    const auto on = std::ranges::count_if(control.inputs, [&](int input) { return states[input] != 0; });
    const bool all = on == std::ssize(control.inputs);
    switch (control.function) {
    case Control::Function::all: return all;
    case Control::Function::any: return on > 0;
    case Control::Function::odd: return on % 2 == 1;
    case Control::Function::notAll: return !all;
    default: return on == 0;
    }
}

void evaluateControls(const Organ& organ, ControlStates& states) {
    for (std::size_t index = 0; index < states.size(); ++index)
        if (!organ.controls[index].isInput())
            states[index] = computedState(organ.controls[index], states) ? 1 : 0;
}

ControlStates defaultStates(const Organ& organ) {
    ControlStates states;
    for (const auto& control : organ.controls)
        states.push_back(control.defaultOn ? 1 : 0);
    evaluateControls(organ, states);
    return states;
}

} // namespace pallet
